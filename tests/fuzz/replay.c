/* Stands in for libFuzzer's main(): gives each file that is named to the target, once. */
#include "base/file.h"
#include "base/limits.h"
#include "fuzz/fuzz.h"

int main(int argc, char **argv)
{
    for (int i = 1; i < argc; i++) {
        sm5_bytes file;
        (void)fprintf(stderr, "%s\n", argv[i]);
        MUST(sm5_read_file(argv[i], SM5_MAX_FILE_BYTES, &file, &fuzz_error));
        LLVMFuzzerTestOneInput(file.data, file.size);
        free(file.data);
    }
    return 0;
}
