/* The comments that start a listing, as fxc 10.1 prints them. */
#include "program/program.h"

#include <inttypes.h>

#define CELL_SIZE 48

static void print_notes(sm5_text *text, const sm5_program *program)
{
    const uint64_t features = program->features & sm5_low_bits(sm5_feature_names.count);
    const bool early = sm5_declared(program, SM5_OP_DCL_GLOBAL_FLAGS, SM5_CONTROL_FLAGS) & SM5_FLAG_EARLY_DEPTH;
    if (features || early) {
        sm5_text_add(text, "// Note: shader requires additional functionality:\n");
        for (uint32_t bit = 0; bit < sm5_feature_names.count; bit++) {
            if (sm5_has_bit(features, bit)) {
                sm5_text_printf(text, "//       %s\n", sm5_feature_names.names[bit]);
            }
            sm5_text_add(text, bit == 0 && early ? "//       Early depth-stencil\n" : "");
        }
        sm5_text_add(text, "//\n//\n");
    }
    if (program->debug_checksum || sm5_needs_debug_layer(program)) {
        sm5_text_add(text, "// Note: SHADER WILL ONLY WORK WITH THE DEBUG SDK LAYER ENABLED.\n//\n//\n");
    }
}

static const char *name_or(sm5_names names, uint32_t value, const char *otherwise)
{
    return sm5_name_of(names, value) ? names.names[value] : otherwise;
}

static void print_view(sm5_text *text, const sm5_bind_point *point)
{
    char format[CELL_SIZE];
    char dimension[CELL_SIZE];
    sm5_text cell = SM5_TEXT_OVER(format);
    const uint32_t components = sm5_field(point->flags, 2, 2) + 1;
    sm5_text_add(&cell, name_or(sm5_return_type_names, point->return_type, "NA"));
    if (components > 1) {
        sm5_text_printf(&cell, "%" PRIu32, components);
    }
    cell = SM5_TEXT_OVER(dimension);
    sm5_text_add(&cell, name_or(sm5_view_names, point->dimension, "NA"));
    if (strstr(dimension, "MS") && point->samples && point->samples != SM5_NONE) {
        sm5_text_printf(&cell, "%" PRIu32, point->samples);
    }
    sm5_text_printf(text, " %7s %11s", format, dimension);
}

static void print_bind_point(sm5_text *text, const sm5_bind_point *point, bool ranged)
{
    const sm5_bind_type *type = sm5_bind_type_at(point->type);
    const bool compares = point->type == SM5_BIND_SAMPLER && (point->flags & SM5_BIND_COMPARISON_FLAG);
    sm5_text_printf(text, "// %-30s %10s", point->name, compares ? "sampler_c" : type->type);
    if (type->format) {
        sm5_text_printf(text, " %7s %11s", type->format, type->dimension);
    } else {
        print_view(text, point);
    }
    char slot[CELL_SIZE];
    sm5_text cell = SM5_TEXT_OVER(slot);
    if (ranged) {
        sm5_text_printf(&cell, "%s%" PRIu32, sm5_range_name(type->file), point->range);
        sm5_text_printf(text, " %7s", slot);
        cell = SM5_TEXT_OVER(slot);
    }
    sm5_text_printf(&cell, "%s%" PRIu32, sm5_file_by_code(type->file)->name, point->first);
    if (point->space) {
        sm5_text_printf(&cell, ",space%" PRIu32, point->space);
    }
    if (point->count == 0 || point->count == SM5_NONE) {
        sm5_text_printf(text, " %14s unbounded \n", slot);
    } else {
        sm5_text_printf(text, " %14s %6" PRIu32 " \n", slot, point->count);
    }
}

static void print_definitions(sm5_text *text, const sm5_reflection *reflection, bool ranged)
{
    if (reflection->blocks.count) {
        sm5_text_add(text, "// Buffer Definitions: \n//\n");
        for (uint32_t i = 0; i < reflection->blocks.count; i++) {
            sm5_print_block(text, &reflection->blocks.items[i]);
        }
        sm5_text_add(text, "//\n");
    }
    if (reflection->bind_points.count) {
        sm5_text_printf(text,
                        "// Resource Bindings:\n//\n"
                        "// Name                                 Type  Format         Dim%s      HLSL Bind  Count\n"
                        "// ------------------------------ ---------- ------- -----------%s -------------- ------\n",
                        ranged ? "      ID" : "", ranged ? " -------" : "");
        for (uint32_t i = 0; i < reflection->bind_points.count; i++) {
            print_bind_point(text, &reflection->bind_points.items[i], ranged);
        }
        sm5_text_add(text, "//\n//\n");
    }
    sm5_text_add(text, reflection->creator ? "//\n" : "");
}

static void print_spaced_mask(sm5_text *text, uint32_t mask)
{
    sm5_text_add(text, "   ");
    for (uint32_t c = 0; c < 4; c++) {
        sm5_text_printf(text, "%c", sm5_has_bit(mask, c) ? "xyzw"[c] : ' ');
    }
}

static void print_parameter(sm5_text *text, const sm5_signature_row *row, bool streams)
{
    const sm5_parameter *about = &row->about;
    const sm5_system_value *value = sm5_system_value_of(row);
    const char *type = sm5_component_type_names.names[row->component_type];
    const char *format = row->precision ? name_or(sm5_precision_names, row->precision, type) : type;
    if (streams) {
        sm5_text_printf(text, "// m%" PRIu32 ":%-17s %5" PRIu32, about->stream, about->semantic, about->index);
    } else {
        sm5_text_printf(text, "// %-20s %5" PRIu32, about->semantic, about->index);
    }
    if (about->number == SM5_NONE) {
        sm5_text_printf(text, "    N/A %8s %8s %7s %6s\n", value->register_name ? value->register_name : "special",
                        value->name, format, about->used & 1 ? "YES" : "NO");
        return;
    }
    print_spaced_mask(text, about->mask);
    sm5_text_printf(text, " %8" PRIu32 " %8s %7s", about->number, value->name, format);
    print_spaced_mask(text, about->used);
    sm5_text_add(text, "\n");
}

static void print_signature(sm5_text *text, const sm5_reflection *reflection, sm5_signature signature)
{
    const sm5_signature_row *rows = reflection->signatures[signature].items;
    const uint32_t count = reflection->signatures[signature].count;
    const char *title = sm5_signature_titles.names[signature];
    sm5_text_printf(text,
                    "// %s signature:\n//\n"
                    "// Name                 Index   Mask Register SysValue  Format   Used\n"
                    "// -------------------- ----- ------ -------- -------- ------- ------\n",
                    title);
    bool streams = false;
    for (uint32_t i = 0; i < count; i++) {
        streams |= rows[i].about.stream != 0;
    }
    for (uint32_t i = 0; i < count; i++) {
        print_parameter(text, &rows[i], streams);
    }
    if (count) {
        sm5_text_add(text, "//\n");
    } else {
        sm5_text_printf(text, "// no %s\n", title);
    }
    sm5_text_add(text, signature == SM5_SIGNATURE_OUTPUT ? "" : "//\n");
}

static void print_tessellation(sm5_text *text, const sm5_program *program)
{
    static const char *const domains[] = {"", "Isoline", "Triangle", "Quadrilateral"};
    static const char *const outputs[] = {"", "Point", "Line", "Clockwise Triangles", "Counter-Clockwise Triangles"};
    static const char *const partitionings[] = {"", "Integer", "Integer Power of 2", "Odd Fractional",
                                                "Even Fractional"};
    sm5_text_printf(text,
                    "// Tessellation Domain   # of control points\n"
                    "// -------------------- --------------------\n"
                    "// %-20s %20" PRIu32 "\n//\n",
                    domains[sm5_declared(program, SM5_OP_DCL_TESSELLATOR_DOMAIN, SM5_CONTROL_DOMAIN)],
                    sm5_control_point_count(program));
    if (program->stage == SM5_STAGE_HULL) {
        sm5_text_printf(
            text,
            "// Tessellation Output Primitive  Partitioning Type \n"
            "// ------------------------------ ------------------\n"
            "// %-30s %-18s\n//\n",
            outputs[sm5_declared(program, SM5_OP_DCL_TESSELLATOR_OUTPUT_PRIMITIVE, SM5_CONTROL_TESSELLATOR_OUTPUT)],
            partitionings[sm5_declared(program, SM5_OP_DCL_TESSELLATOR_PARTITIONING, SM5_CONTROL_PARTITIONING)]);
    }
}

static void print_column(sm5_text *text, int width, uint16_t value)
{
    if (value == UINT16_MAX) {
        sm5_text_printf(text, " %*s", width, "-");
    } else {
        sm5_text_printf(text, " %*u", width, value);
    }
}

static void print_classes(sm5_text *text, const sm5_reflection *reflection)
{
    sm5_text_add(text, "//\n// Available Class Types:\n//\n"
                       "// Name                             ID CB Stride Texture Sampler\n"
                       "// ------------------------------ ---- --------- ------- -------\n");
    for (uint32_t i = 0; i < reflection->class_types.count; i++) {
        const sm5_class_row *row = &reflection->class_types.items[i];
        sm5_text_printf(text, "// %-30s %4" PRIu32 " %9u %7u %7u\n", row->name, i, row->columns[1], row->columns[2],
                        row->columns[3]);
    }
    if (reflection->class_instances.count) {
        sm5_text_add(text, "//\n// Available Class Instances:\n//\n"
                           "// Name                        Type CB CB Offset Texture Sampler\n"
                           "// --------------------------- ---- -- --------- ------- -------\n");
    }
    for (uint32_t i = 0; i < reflection->class_instances.count; i++) {
        const sm5_class_row *row = &reflection->class_instances.items[i];
        sm5_text_printf(text, "// %-27s %4u %2u", row->name, row->columns[0], row->columns[2]);
        print_column(text, 9, row->columns[3]);
        print_column(text, 7, row->columns[4]);
        print_column(text, 7, row->columns[5]);
        sm5_text_add(text, "\n");
    }
}

static void print_ids(sm5_text *text, const uint32_t *ids, const sm5_interface_row *row)
{
    for (uint32_t i = 0; i < row->count; i++) {
        sm5_text_printf(text, "%-4" PRIu32 " ", ids[row->first + i]);
    }
    sm5_text_add(text, "\n");
}

static void print_interfaces(sm5_text *text, const sm5_reflection *reflection)
{
    static const char rule[] = "// +----------+---------+---------------------------------------\n";
    uint32_t total = 0;
    for (uint32_t i = 0; i < reflection->interfaces.count; i++) {
        total += reflection->interfaces.items[i].slots;
    }
    sm5_text_printf(text, "//\n// Interface slots, %" PRIu32 " total:\n//\n//             Slots\n%s", total, rule);
    for (uint32_t i = 0, slot = 0; i < reflection->interfaces.count; i++) {
        const sm5_interface_row *row = &reflection->interfaces.items[i];
        sm5_text_printf(text, "// | Type ID  | %3" PRIu32, slot);
        slot += row->slots;
        if (row->slots > 1) {
            sm5_text_printf(text, "-%-3" PRIu32 " |", slot - 1);
        } else {
            sm5_text_add(text, "     |");
        }
        print_ids(text, reflection->class_ids.items, row);
        sm5_text_add(text, "// | Table ID |         |");
        print_ids(text, reflection->table_ids.items, row);
        sm5_text_add(text, rule);
    }
}

void sm5_print_header(sm5_text *text, const sm5_program *program)
{
    const sm5_reflection *reflection = &program->reflection;
    sm5_text_printf(text, "//\n// Generated by %s\n//\n//\n",
                    reflection->creator ? reflection->creator : SM5_NO_CREATOR);
    print_notes(text, program);
    print_definitions(text, reflection, program->model == 51);
    const bool tessellates = sm5_has_bit(SM5_IN_TESS, program->stage);
    if (tessellates) {
        print_signature(text, reflection, SM5_SIGNATURE_PATCH_CONSTANT);
    }
    print_signature(text, reflection, SM5_SIGNATURE_INPUT);
    print_signature(text, reflection, SM5_SIGNATURE_OUTPUT);
    if (sm5_runs_per_sample(program)) {
        sm5_text_add(text, "// Pixel Shader runs at sample frequency\n//\n");
    }
    if (tessellates) {
        print_tessellation(text, program);
    }
    if (reflection->interfaces.count) {
        print_classes(text, reflection);
        print_interfaces(text, reflection);
    }
}
