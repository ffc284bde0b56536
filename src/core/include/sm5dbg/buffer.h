/* Buffers and textures that outlive a dispatch, so that one pass can read what another wrote.
 *
 * A dispatch works on what its buffers held when it began, so it can go back in time and start again whatever
 * happens to them meanwhile. A pass is sm5_session_dispatch_next(), a run to the end, and sm5_session_commit().
 * Sessions that share a buffer must be used from one host thread at a time. */
#ifndef SM5DBG_BUFFER_H
#define SM5DBG_BUFFER_H

#include <sm5dbg/limits.h>

/* Each takes its source as sm5_session_bind() and sm5_session_bind_bytes() do. No declaration helps here, so
 * count= needs stride= or format=, and width= needs format=. On SM5_OK the caller releases *out with
 * sm5_buffer_free(). They fail as those two do. */
SM5_API sm5_status sm5_buffer_create(const char *spec, const char *folder, sm5_buffer **out, sm5_error *err);
SM5_API sm5_status sm5_buffer_from_bytes(const void *bytes, size_t size, const char *keys, sm5_buffer **out,
                                         sm5_error *err);

/* The same two within other limits than the defaults. */
SM5_API sm5_status sm5_buffer_create_within(const sm5_limits *limits, const char *spec, const char *folder,
                                            sm5_buffer **out, sm5_error *err);
SM5_API sm5_status sm5_buffer_from_bytes_within(const sm5_limits *limits, const void *bytes, size_t size,
                                                const char *keys, sm5_buffer **out, sm5_error *err);

/* Takes NULL too. The buffer lasts for as long as a slot holds it. */
SM5_API void sm5_buffer_free(sm5_buffer *buffer);

/* Its bytes and its hidden counter, as of the last commit. */
SM5_API size_t sm5_buffer_size(const sm5_buffer *buffer);
SM5_API uint32_t sm5_buffer_counter(const sm5_buffer *buffer);

/* Copies bytes as they are stored. Unless NULL, `undefined` gets one flag for each byte. SM5_ERR_ARGUMENT if they reach
 * past the end. */
SM5_API sm5_status sm5_buffer_read(const sm5_buffer *buffer, uint64_t offset, size_t size, void *bytes, bool *undefined,
                                   sm5_error *err);

/* Binds a view of the buffer, as sm5_session_bind() does. The view has the buffer's format, shape and counter unless
 * `keys`, which may be NULL, says otherwise. The slot keeps the buffer alive. */
SM5_API sm5_status sm5_session_bind_buffer(sm5_session *session, const char *slot, sm5_buffer *buffer, const char *keys,
                                           sm5_error *err);

/* sm5_session_dispatch(), but from what the session's buffers hold now. */
SM5_API sm5_status sm5_session_dispatch_next(sm5_session *session, sm5_id groups, sm5_error *err);

/* Gives each buffer that is bound as a UAV the dispatch's writes, its undefined words and its counter. Calling it
 * again passes on later edits, unless another dispatch has written the buffer since. SM5_ERR_STATE if the dispatch is
 * not done, or if this would undo the writes of another. */
SM5_API sm5_status sm5_session_commit(sm5_session *session, sm5_error *err);

#endif
