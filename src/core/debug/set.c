/* Changing registers and memory. */
#include "base/number.h"
#include "base/small_float.h"
#include "debug/session.h"
#include "exec/calculation.h"

static sm5_status check_target(const sm5_machine *machine, const sm5_place *place, const char *text, sm5_error *err)
{
    if (sm5_place_is_output(machine, place)) {
        return sm5_fail(err, SM5_ERR_ARGUMENT,
                        "%s is what a thread has put out; go to that thread and set its register", text);
    }
    if (!sm5_place_is_register(place) && !sm5_place_is_memory(place) && place->file != SM5_FILE_CONSTANTS) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "%s cannot be changed; expected an r#, x#, o#, g#, u#, t# or cb#", text);
    }
    const sm5_format *format = sm5_place_format(machine, place);
    for (uint32_t i = 0; format && place->picked && i < place->count; i++) {
        if (!sm5_has_bit(sm5_format_channels(format), place->picks[i])) {
            return sm5_fail(err, SM5_ERR_ARGUMENT, "%s has no channel %c", format->name, "xyzw"[place->picks[i]]);
        }
    }
    return SM5_OK;
}

static bool holds_doubles(const sm5_value *value)
{
    bool doubles = value->count % 2 == 0;
    for (uint32_t i = 0; doubles && i < value->count; i += 2) {
        doubles = value->words[i].type == SM5_TYPE_F64;
    }
    return doubles;
}

static void fill_with_double(double number, uint32_t count, sm5_value *out)
{
    const uint64_t bits = sm5_double_bits(number);
    for (out->count = 0; out->count < count; out->count += 2) {
        out->words[out->count] = (sm5_word){(uint32_t)bits, SM5_TYPE_F64, false};
        out->words[out->count + 1] = (sm5_word){(uint32_t)(bits >> 32), SM5_TYPE_HEX, false};
    }
}

/* Expressions compute with floats, so a plain number for a double is read here. */
static bool parse_double(const char *text, double *out)
{
    const char *end = text;
    *out = sm5_parse_double(text, &end);
    return end != text && !*end && !strpbrk(text, "xX");
}

/* Whether the value is one float or decimal integer. */
static bool is_number(const sm5_value *value, double *out)
{
    const sm5_word word = value->words[0];
    *out = word.type == SM5_TYPE_F32 ? (double)sm5_float(word.bits) : (double)(int32_t)word.bits;
    return value->count == 1 && !word.undefined && (word.type == SM5_TYPE_F32 || word.type == SM5_TYPE_I32);
}

static sm5_word converted(sm5_word value, sm5_word old)
{
    const sm5_type held = old.undefined ? old.type : sm5_word_type(old);
    if (value.type == SM5_TYPE_I32 && (held == SM5_TYPE_F32 || held == SM5_TYPE_F16)) {
        value = (sm5_word){sm5_float_bits((float)(int32_t)value.bits), SM5_TYPE_F32, false};
    }
    if (value.type == SM5_TYPE_F32 && held == SM5_TYPE_F16) {
        value = (sm5_word){sm5_float_to_half(value.bits), SM5_TYPE_F16, false};
    }
    return value;
}

static sm5_status find_value(sm5_session *session, const char *text, const sm5_value *old, sm5_value *out,
                             sm5_error *err)
{
    double number = 0;
    const bool literal = holds_doubles(old) && parse_double(text, &number);
    const sm5_status status = literal ? SM5_OK : sm5_session_eval(session, text, out, err);
    if (status != SM5_OK) {
        return status;
    }
    if (literal || (holds_doubles(old) && is_number(out, &number))) {
        fill_with_double(number, old->count, out);
        return SM5_OK;
    }
    if (out->count != 1 && out->count != old->count) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "the value has %" PRIu32 " words, but the place has %" PRIu32,
                        out->count, old->count);
    }
    for (uint32_t i = old->count; i-- > 0;) {
        const sm5_word word = out->words[out->count > 1 ? i : 0];
        if (word.undefined) {
            return sm5_fail(err, SM5_ERR_ARGUMENT, "%s is undefined", text);
        }
        out->words[i] = converted(word, old->words[i]);
    }
    out->count = old->count;
    return SM5_OK;
}

static sm5_status edit_word(sm5_session *session, sm5_place place, sm5_word value, sm5_error *err)
{
    const sm5_machine *machine = session->timeline.machine;
    const sm5_format *format = sm5_place_format(machine, &place);
    if (format && !sm5_has_bit(sm5_format_channels(format), place.picks[0])) {
        return SM5_OK;
    }
    sm5_patch patch = {
        .edit = {.when = sm5_instant_at(session, machine->at.moment, session->focus.index, SM5_STOP_STEP),
                 .value = value},
        .moment = machine->at.moment,
        .thread = session->focus.index,
        .place = place,
    };
    sm5_text text = SM5_TEXT_OVER(patch.edit.place);
    sm5_describe_place(machine, &place, &text);
    return sm5_timeline_patch(&session->timeline, &patch, err);
}

/* What the next tick would have met may no longer come. */
static void forget_future(sm5_session *session)
{
    while (session->pending.count > 0 &&
           session->pending.items[session->pending.count - 1].key.phase != SM5_EVENT_WATCH) {
        session->pending.count--;
    }
    sm5_forget_traps(session);
}

sm5_status sm5_session_set(sm5_session *session, const char *place, const char *value, sm5_error *err)
{
    sm5_place target;
    sm5_value old;
    sm5_value fresh;
    sm5_status status = sm5_find_place(session, place, &target, err);
    status = status == SM5_OK ? check_target(session->timeline.machine, &target, place, err) : status;
    status = status == SM5_OK ? sm5_session_eval(session, place, &old, err) : status;
    status = status == SM5_OK ? find_value(session, value, &old, &fresh, err) : status;
    for (uint32_t i = 0; status == SM5_OK && i < fresh.count; i++) {
        forget_future(session);
        status = edit_word(session, sm5_narrow_place(&target, i), fresh.words[i], err);
    }
    return status;
}

const sm5_edit *sm5_session_edit(const sm5_session *session, uint32_t index)
{
    const sm5_patches *patches = &session->timeline.patches;
    return index < patches->list.count ? &patches->list.items[index].edit : NULL;
}
