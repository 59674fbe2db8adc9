/* Every fallible function returns a status and, on failure, leaves a sentence in an ih_error. */
#ifndef IH_ERROR_H
#define IH_ERROR_H

/* The statuses are also the command's exit codes. */
enum { IH_OK = 0, IH_FAILED = 1, IH_BAD_INPUT = 2, IH_UNTRUSTED = 3 };

typedef struct {
    char message[1024];
} ih_error;

#define IH_PRINTF(format_index, first_index) \
    __attribute__((format(printf, format_index, first_index)))

/* Writes "where: message", or the message alone when where is NULL. */
void ih_error_set(ih_error *self, const char *where, const char *format, ...) IH_PRINTF(3, 4);

/* `return ih_fail(...)` when the work failed, `return ih_refuse(...)` when the input is at fault.
 */
#define ih_fail(error, ...) (ih_error_set(error, NULL, __VA_ARGS__), IH_FAILED)
#define ih_refuse(error, where, ...) (ih_error_set(error, where, __VA_ARGS__), IH_BAD_INPUT)

/* Passes a failure up. Nothing leaks, because memory belongs to pools. */
#define IH_TRY(call)                  \
    do {                              \
        const int ih_status = (call); \
        if (ih_status != IH_OK)       \
            return ih_status;         \
    } while (0)

#define IH_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

#endif
