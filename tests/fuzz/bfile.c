/* The b-file reader, and the comparison with an entry. The length picks the entry and the batch. */
#include "fuzz.h"

#include "base/textfile.h"
#include "verify/bfile.h"
#include "verify/sequence.h"

#include <stdlib.h>

static Status expect_plain_digits(const BfileReader *reader, Decimal value)
{
    (void)reader;
    if (!value.length || (value.digits[0] == '0' && (value.length > 1 || value.negative)))
        abort();
    for (size_t i = 0; i < value.length; i++)
        if (value.digits[i] < '0' || value.digits[i] > '9')
            abort();
    return OK;
}

void fuzz_one(const char *bytes, size_t length)
{
    BfileReader raw = {.take = expect_plain_digits}, decoded = raw;
    status_free(bfile_read(&raw, bytes, length));

    Text text = {0};
    Status whole = textfile_decode(&text, bytes, length);
    whole = whole ? whole : bfile_read(&decoded, text_string(&text), text.length);

    size_t entries = 1;
    while (oeis_entries[entries].name)
        entries++;
    const OeisEntry *entry = &oeis_entries[length % entries];
    SequenceCheck check = {.entry = entry, .offset = entry->offset};
    check.batch_bytes = length / entries % 2 * 40;
    Status compared = sequence_check_file(&check, fuzz_file(bytes, length));
    /* A file that passes in pieces must read alike as a whole. */
    if (!compared && (whole || check.count != decoded.count))
        abort();
    status_free(whole);
    status_free(compared);
    text_clear(&text);
}
