/* HLSL variables as text. */
#include "base/number.h"
#include "debug/session.h"
#include "debug/source_variable.h"
#include "exec/calculation.h"

/* Text stops soon after this many bytes. */
enum { LONG_TEXT = 2000 };

static const char no_location[] = "<no location>";

typedef struct printer {
    sm5_subject subject;
    bool locations; /* instead of values */
    sm5_type type;
    sm5_text text;
} printer;

static void print_double(printer *p, sm5_word low, sm5_word high)
{
    const uint64_t bits = (uint64_t)high.bits << 32 | low.bits;
    if (low.undefined || high.undefined) {
        sm5_text_add(&p->text, "undefined");
    } else if (p->type == SM5_TYPE_AUTO || p->type == SM5_TYPE_F32 || p->type == SM5_TYPE_F64) {
        sm5_text_double(&p->text, sm5_double(bits));
    } else {
        sm5_text_printf(&p->text, "0x%016" PRIx64, bits);
    }
}

static void print_scalar(printer *p, const sm5_variable_part *scalar)
{
    sm5_place place;
    if (!sm5_scalar_place(p->subject, scalar, &place)) {
        sm5_text_add(&p->text, no_location);
        return;
    }
    const sm5_word word = sm5_scalar_word(p->subject, scalar, &place, 0);
    char text[SM5_WORD_TEXT_SIZE];
    if (p->locations) {
        const sm5_place first = sm5_narrow_place(&place, 0);
        sm5_describe_place(p->subject.machine, &first, &p->text);
    } else if (scalar->type->kind == SM5_HLSL_DOUBLE) {
        print_double(p, word, sm5_scalar_word(p->subject, scalar, &place, 1));
    } else if (scalar->type->kind == SM5_HLSL_BOOL && p->type == SM5_TYPE_AUTO && !word.undefined) {
        sm5_text_add(&p->text, word.bits ? "true" : "false");
    } else {
        sm5_text_add(&p->text, sm5_word_format(word, p->type, text));
    }
}

static void print_part(printer *p, const sm5_variable_part *part)
{
    if (sm5_part_is_scalar(part)) {
        print_scalar(p, part);
        return;
    }
    const char *brackets = sm5_part_is_vector(part) ? "()" : "{}";
    sm5_text_printf(&p->text, "%c", brackets[0]);
    sm5_variable_part subpart;
    for (sm5_part_cursor cursor = {0}; sm5_next_subpart(part, &cursor, &subpart);) {
        sm5_text_add(&p->text, cursor.count > 1 ? ", " : "");
        if (p->text.length > LONG_TEXT || p->text.failed) {
            sm5_text_add(&p->text, "...");
            break;
        }
        if (cursor.member) {
            sm5_text_printf(&p->text, "%s = ", cursor.member->name);
        }
        print_part(p, &subpart);
    }
    sm5_text_printf(&p->text, "%c", brackets[1]);
}

static sm5_status print_path(const sm5_session *session, uint32_t frame, const char *path, printer p, char **out,
                             sm5_error *err)
{
    *out = NULL;
    sm5_variable_part part;
    sm5_status status = sm5_require_threads(session, err);
    if (status == SM5_OK) {
        p.subject = sm5_subject_of(session->timeline.machine, session->focus.index);
        status = sm5_resolve_variable(p.subject, frame, path, &part, err);
    }
    if (status != SM5_OK) {
        return status;
    }
    if (sm5_is_resident(part.variable, p.subject.pc)) {
        print_part(&p, &part);
    } else {
        sm5_text_add(&p.text, no_location);
    }
    *out = sm5_text_take(&p.text);
    return *out ? SM5_OK : sm5_fail_memory(err);
}

sm5_status sm5_session_format_variable(sm5_session *session, uint32_t frame, const char *path, sm5_type type,
                                       char **out, sm5_error *err)
{
    return print_path(session, frame, path, (printer){.type = type}, out, err);
}

sm5_status sm5_session_locate_variable(sm5_session *session, uint32_t frame, const char *path, char **out,
                                       sm5_error *err)
{
    return print_path(session, frame, path, (printer){.locations = true}, out, err);
}
