#include "resource/columns.h"

#include "base/number.h"

#include <inttypes.h>
#include <math.h>

bool sm5_columns_add(sm5_columns *columns, const char *name, sm5_cell cell, uint32_t offset)
{
    const sm5_cell_info *info = sm5_cell_at(cell);
    sm5_column *column = SM5_PUSH(columns->list);
    if (!column) {
        return false;
    }
    *column = (sm5_column){.cell = cell, .offset = offset, .lowest = info->lowest, .highest = info->highest};
    sm5_text text = SM5_TEXT_OVER(column->name);
    sm5_text_add(&text, name);
    columns->stride = sm5_max(columns->stride, offset + info->size);
    return true;
}

bool sm5_columns_append(sm5_columns *columns, sm5_cell cell)
{
    return sm5_columns_add(columns, "", cell, columns->stride);
}

static void limit_to_channel(sm5_column *column, const sm5_format *format, uint32_t channel)
{
    const double top = (double)sm5_low_bits(format->bits[channel]);
    switch (format->encoding) {
    case SM5_ENCODING_UINT:
        column->highest = top;
        break;
    case SM5_ENCODING_SINT:
        column->highest = floor(top / 2);
        column->lowest = -column->highest - 1;
        break;
    case SM5_ENCODING_FLOAT:
    case SM5_ENCODING_SHARED_EXPONENT:
        if (format->bits[channel] < 32) {
            column->highest = 65504;
            column->lowest = format->bits[channel] == 16 ? -65504 : 0;
        }
        break;
    default:
        column->highest = 1;
        column->lowest = format->encoding == SM5_ENCODING_SNORM ? -1 : 0;
    }
}

static bool add_channels(sm5_columns *columns, const sm5_format *format)
{
    const sm5_type type = sm5_format_type(format);
    const sm5_cell cell = type == SM5_TYPE_F32 ? SM5_CELL_F32 : type == SM5_TYPE_I32 ? SM5_CELL_I32 : SM5_CELL_U32;
    SM5_EACH_BIT (c, sm5_format_channels(format)) {
        const char name[] = {"rgba"[c], '\0'};
        if (!sm5_columns_add(columns, name, cell, 4 * c)) {
            return false;
        }
        limit_to_channel(&columns->list.items[columns->list.count - 1], format, c);
    }
    columns->format = format;
    columns->stride = format->size;
    return true;
}

bool sm5_columns_choose(const sm5_spec *spec, const sm5_format *format, const sm5_columns *reflected, sm5_columns *out)
{
    *out = (sm5_columns){0};
    bool added = true;
    if (sm5_spec_has(spec, SM5_KEY_TYPE)) {
        for (uint32_t i = 0; added && i < spec->type_count; i++) {
            added = sm5_columns_append(out, (sm5_cell)spec->types[i]);
        }
    } else if (format) {
        added = add_channels(out, format);
    } else if (reflected) {
        out->stride = reflected->stride;
        for (uint32_t i = 0; added && i < reflected->list.count; i++) {
            const sm5_column *column = &reflected->list.items[i];
            added = sm5_columns_add(out, column->name, column->cell, column->offset);
        }
    }
    return added;
}

static sm5_status misfit(const sm5_columns *columns, const sm5_column *column, double value, sm5_error *err)
{
    const sm5_cell_info *info = sm5_cell_at(column->cell);
    char message[256];
    sm5_text text = SM5_TEXT_OVER(message);
    sm5_text_double(&text, value);
    sm5_text_printf(&text, " does not fit %s%s%s", column->name, column->name[0] ? ", which is " : "",
                    columns->format ? columns->format->name : info->name);
    if (column->highest <= UINT32_MAX) {
        sm5_text_printf(&text, " (%s%lld to %lld)", info->kind == 'f' ? "" : "whole numbers from ",
                        (long long)column->lowest, (long long)column->highest);
    }
    return sm5_fail(err, SM5_ERR_ARGUMENT, "%s", message);
}

static sm5_status check_fit(const sm5_columns *columns, const sm5_column *column, sm5_number number, sm5_error *err)
{
    const sm5_cell_info *info = sm5_cell_at(column->cell);
    const bool real = info->kind == 'f';
    if (number.spelling == SM5_SPELLED_BITS) {
        if (number.bits > sm5_low_bits(8 * info->size)) {
            return sm5_fail(err, SM5_ERR_ARGUMENT, "0x%" PRIx64 " has more bits than %s", number.bits, info->name);
        }
        number.value = sm5_cell_load(column->cell, (const uint8_t *)&number.bits);
    }
    if (!real && number.spelling == SM5_SPELLED_ROUNDED) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "an integer with an exponent may have lost digits; write it in full");
    }
    const bool special = real && !isfinite(number.value) && column->highest > 1;
    const bool inside = number.value >= column->lowest && number.value <= column->highest;
    return special || (inside && (real || number.value == floor(number.value)))
               ? SM5_OK
               : misfit(columns, column, number.value, err);
}

sm5_status sm5_pack(sm5_packer *packer, sm5_number number, sm5_error *err)
{
    const sm5_columns *columns = packer->columns;
    const sm5_format *format = columns->format;
    const sm5_column *column = &columns->list.items[packer->column];
    const sm5_status status = check_fit(columns, column, number, err);
    if (status != SM5_OK) {
        return status;
    }
    if (format && format->encoding == SM5_ENCODING_FLOAT && format->bits[0] == 16) {
        number.single = sm5_float(sm5_half_to_float(sm5_nearest_half(number.single))); /* a store would truncate */
    }
    sm5_cell_store(column->cell, number, (format ? (uint8_t *)packer->channels : packer->element) + column->offset);
    if (++packer->column == columns->list.count) {
        if (format) {
            sm5_format_encode(format, packer->channels, packer->element);
        }
        packer->element += columns->stride;
        packer->column = 0;
    }
    return SM5_OK;
}

sm5_status sm5_next_number(const char **text, sm5_number *out, sm5_error *err)
{
    const char *start = *text;
    const size_t length = strcspn(start, ",");
    *text = start[length] ? start + length + 1 : NULL;
    if (!sm5_number_parse(start, length, false, out)) {
        return sm5_fail(err, SM5_ERR_ARGUMENT, "expected a number, found '%.*s'", (int)sm5_min64(length, 48), start);
    }
    return SM5_OK;
}

uint64_t sm5_count_numbers(const char *text)
{
    uint64_t count = 1;
    for (; *text; text++) {
        count += *text == ',';
    }
    return count;
}
