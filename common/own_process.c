/* What our own programs do to their process before main. Nothing refers to this file: the linker
 * is told to take it (mk/compile.mk), so a program that only uses the C library is left alone. */
#include "common/threads.h"

void ih_own_process(void);

__attribute__((constructor)) void ih_own_process(void)
{
    ih_threads_claim();
}
