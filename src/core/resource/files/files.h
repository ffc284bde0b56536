/* The file formats that bring a shape or types of their own. */
#ifndef SM5_RESOURCE_FILES_H
#define SM5_RESOURCE_FILES_H

#include "resource/data.h"

/* A view on its way to a file. */
typedef struct sm5_export {
    sm5_view view; /* packed, and of an ordinary format */
    const uint8_t *bytes;
    const bool *undefined; /* a flag for each byte, or NULL if all are defined */
    uint32_t unwritten;    /* the channels of a pixel shader's output that no instruction writes */
    sm5_columns columns;   /* of a row: an element, or a whole constant buffer whose members are known */
} sm5_export;

/* Fills export->columns, and guesses their types from the bits if nothing tells them. */
sm5_status sm5_export_columns(sm5_export *export, const sm5_spec *spec, const sm5_columns *reflected, sm5_error *err);

/* A reader fills data->bytes and adds to data->spec. After a writer the caller frees out->data, even if it failed. */
typedef sm5_status sm5_file_reader(sm5_bytes file, sm5_data *data, sm5_error *err);
typedef sm5_status sm5_file_writer(const sm5_export *export, sm5_bytes *out, sm5_error *err);
typedef sm5_status sm5_file_check(const sm5_view *view, sm5_error *err);

typedef struct sm5_file_format {
    const char *extension;
    sm5_file_reader *read;
    sm5_file_writer *write;
    sm5_file_check *check; /* whether it can hold a view; NULL if it can hold any */
} sm5_file_format;

/* NULL for a file of raw bytes. */
const sm5_file_format *sm5_file_format_of(const char *path);

/* Fails unless the data is meant for a texture. */
sm5_status sm5_require_texture(const sm5_data *data, sm5_error *err);

sm5_file_reader sm5_read_csv, sm5_read_dds, sm5_read_npy, sm5_read_png;
sm5_file_writer sm5_write_csv, sm5_write_dds, sm5_write_npy, sm5_write_png;
sm5_file_check sm5_check_dds, sm5_check_npy, sm5_check_png;

#endif
