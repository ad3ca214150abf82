/* The parser and the evaluator, with every built-in, and without files. */
#include "fuzz.h"

#include "base/textfile.h"
#include "builtins/library.h"
#include "lang/interp.h"

#include <stdlib.h>

void fuzz_one(const char *bytes, size_t length)
{
    static FILE *nowhere;
    if (!nowhere && !(nowhere = fopen("/dev/null", "w")))
        abort();
    Text script = {0};
    Status status = textfile_decode(&script, bytes, length);
    if (!status) {
        Interp *in =
            interp_new(library_topics, (Host){.out = nowhere, .err = nowhere, .no_files = true});
        interp_needs_more(text_string(&script), script.length);
        interp_run(in, "fuzz", text_string(&script), script.length);
        interp_free(in);
    }
    status_free(status);
    text_clear(&script);
}
