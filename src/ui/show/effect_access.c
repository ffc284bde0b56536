/* A memory access: its arithmetic, and a strip of the words around it that shows where the element or the view ends. */
#include "ui/show/effect.h"
#include "ui/show/memory.h"
#include "ui/show/table.h"

enum { HEADS, VALUES, NEW_VALUES };
enum { ADDRESS = 8 }; /* its place in `nearby` */
enum { CONTEXT = 4, ALL_DIGITS = SM5_WORD_TEXT_SIZE - 1, FEW_DIGITS = 11 };

/* Words are numbered from the address, so those before it are negative. */
typedef struct strip {
    const ui_effect_view *view;
    const sm5_effect_access *access;
    const sm5_resource_info *info;
    bool structure; /* the strip stays within one element, rather than running over several */
    ui_table table;
    int column;
} strip;

static bool is_touched(const strip *s, int word)
{
    return word >= 0 && word < 4 && (s->access->touched >> word & 1);
}

static bool is_inside(const strip *s, int word)
{
    const int64_t offset = s->access->offset + 4 * (int64_t)word;
    return (s->access->inside >> (ADDRESS + word) & 1) && (!s->structure || (offset >= 0 && offset < s->info->stride));
}

static void set_touched(strip *s, int word)
{
    const sm5_effect_access *access = s->access;
    ui_cell *value = &s->table.cells[VALUES][s->column];
    ui_cell *new_value = &s->table.cells[NEW_VALUES][s->column];
    const bool load = access->kind == SM5_ACCESS_LOAD;
    if (access->performed >> word & 1) {
        ui_cell_set_word(value, access->kind == SM5_ACCESS_STORE ? UI_PLAIN : UI_READ,
                         UI_COMPONENT(access->before, word), s->view->type, ALL_DIGITS,
                         access->kind == SM5_ACCESS_STORE ? "" : UI_READ_MARKS);
        if (!load) {
            ui_cell_set_word(new_value, UI_CHANGED, UI_COMPONENT(access->after, word), s->view->type, ALL_DIGITS,
                             UI_WRITE_MARKS);
        }
    } else if (load) {
        *value = (ui_cell){.text = "none", .marks = UI_READ_MARKS, .style = UI_ERROR};
    } else {
        *new_value = (ui_cell){.text = "none", .marks = UI_WRITE_MARKS, .style = UI_ERROR};
    }
}

static void add_word(strip *s, int word)
{
    const sm5_effect_access *access = s->access;
    ui_cell *head = &s->table.cells[HEADS][s->column];
    if (s->structure) {
        ui_cell_print(head, UI_LABEL, "+%" PRId64, access->offset + 4 * (int64_t)word);
    } else {
        ui_cell_print(head, UI_LABEL, "%" PRId64, (int64_t)access->element + access->offset / 4 + word);
    }
    if (is_inside(s, word)) {
        ui_cell_set_word(&s->table.cells[VALUES][s->column], UI_LABEL,
                         (ui_word_ref){&access->nearby[ADDRESS + word], 1, 0}, s->view->type, FEW_DIGITS, "");
    }
    if (is_touched(s, word)) {
        head->style = UI_STRONG;
        (void)snprintf(head->tag, sizeof head->tag, "%c:", "xyzw"[word]);
        set_touched(s, word);
    }
    s->column++;
}

static void add_boundary(strip *s)
{
    if (s->structure) {
        ui_cell_print(&s->table.cells[HEADS][s->column], UI_LABEL, "| stride");
    } else {
        ui_cell_print(&s->table.cells[HEADS][s->column], UI_LABEL, "| end");
    }
    ui_cell_print(&s->table.cells[VALUES][s->column], UI_LABEL, "|");
    s->table.left_aligned[s->column++] = true;
}

static void start_strip(strip *s, const char *heads)
{
    s->table =
        (ui_table){.rows = s->access->kind == SM5_ACCESS_LOAD ? 2 : 3, .left_aligned = {true}, .least_widths = {7}};
    s->column = 1;
    ui_cell_print(&s->table.cells[HEADS][0], UI_LABEL, "%s", heads);
    ui_cell_print(&s->table.cells[VALUES][0], UI_RESOURCE, s->structure ? "%s[%" PRIu64 "]" : "%s", s->info->slot,
                  s->access->element);
    ui_cell_print(&s->table.cells[NEW_VALUES][0], UI_LABEL, "becomes");
}

static void fill_with_words(strip *s, int context)
{
    int last = 3;
    while (last > 0 && !is_touched(s, last)) {
        last--;
    }
    start_strip(s, s->structure ? "offset" : s->info->dimension == SM5_DIM_RAW ? "word" : "element");
    for (int word = -context; word <= last + context && ADDRESS + word + 1 < (int)UI_COUNT(s->access->nearby); word++) {
        if (is_inside(s, word) || is_touched(s, word)) {
            add_word(s, word);
        }
        if (is_inside(s, word) && !is_inside(s, word + 1)) {
            add_boundary(s);
        }
    }
}

static void fill_with_channels(strip *s)
{
    start_strip(s, "channel");
    for (int channel = 0; channel < 4; channel++) {
        if (is_touched(s, channel)) {
            ui_cell_print(&s->table.cells[HEADS][s->column], UI_STRONG, "%c", "xyzw"[channel]);
            set_touched(s, channel);
            s->column++;
        }
    }
}

/* A word whose type is not known gets that of its HLSL member. Half a double is no number, and stays as it is. */
static void reflect(const sm5_program *program, const sm5_effect_access *access, int word, sm5_word *value)
{
    char member[UI_MEMBER_SIZE];
    sm5_word typed = *value;
    const uint64_t address = access->element * sm5_program_resource(program, access->resource)->stride + access->offset;
    ui_reflect_word(program, access->resource, address + 4 * (uint64_t)(int64_t)word, &typed, member);
    if (value->type == SM5_TYPE_AUTO && typed.type != SM5_TYPE_F64 && typed.type != SM5_TYPE_HEX) {
        *value = typed;
    }
}

static sm5_effect_access with_types(const sm5_program *program, sm5_effect_access access)
{
    for (int k = 0; k < (int)UI_COUNT(access.nearby); k++) {
        reflect(program, &access, k - ADDRESS, &access.nearby[k]);
    }
    for (int k = 0; k < 4; k++) {
        reflect(program, &access, k, &access.before[k]);
        reflect(program, &access, k, &access.after[k]);
    }
    return access;
}

void ui_show_access(ui_writer *out, const ui_effect_view *view)
{
    const sm5_effect_access *access = &view->effect->access;
    const sm5_resource_info *info = sm5_program_resource(view->program, access->resource);
    const sm5_effect_access typed = info->stride ? with_types(view->program, *access) : *access;
    strip s = {.view = view, .access = &typed, .info = info, .structure = info->stride > 4};
    ui_write(out, UI_LABEL, "  address  ");
    ui_write(out, UI_PLAIN, "%s", access->arithmetic);
    if (!access->rule || view->effect->finding_count == 0) { /* or else the finding names the rule */
        ui_write(out, access->rule ? UI_ERROR : UI_GOOD, "   %s", access->rule ? access->rule : "in bounds");
    }
    ui_write(out, UI_PLAIN, "\n");
    if (info->stride == 0) {
        fill_with_channels(&s);
    } else {
        int context = CONTEXT;
        do {
            fill_with_words(&s, context);
        } while (context-- > 0 && ui_table_width(&s.table) > view->width);
    }
    ui_table_show(out, &s.table, 0, s.table.rows);
}
