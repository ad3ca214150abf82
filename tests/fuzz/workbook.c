/* The readers of workbooks. A zip archive's checksums would reject nearly every mutation, so an
 * input that is no workbook is taken for the parts of one, with form feeds between them. */
#include "fuzz.h"

#include "base/memory.h"
#include "recording/readers.h"
#include "workbook/formats.h"

#include <string.h>

static Status read_parts(Workbook *book, Span text)
{
    static const char *const names[] = {"xl/worksheets/a.xml", "xl/sharedStrings.xml",
                                        "xl/styles.xml", "xl/workbook.xml",
                                        "xl/_rels/workbook.xml.rels"};
    enum { PARTS = sizeof names / sizeof *names };
    Archive archive = {.members = memory_new(PARTS, sizeof(Member))};
    for (bool more = true; more && archive.count < PARTS; archive.count++) {
        const char *end = memchr(text.start, '\f', span_length(text));
        Member *member = &archive.members[archive.count];
        more = end != NULL;
        *member = (Member){
            .name = memory_string(more || archive.count ? names[archive.count] : "content.xml"),
            .wanted = true};
        text_add_bytes(&member->contents, text.start,
                       more ? (size_t)(end - text.start) : span_length(text));
        text.start = more ? end + 1 : text.end;
    }
    Builder *builder = memory_new(1, sizeof *builder);
    builder->book = book;
    const Status status = (archive.count > 1 ? read_xlsx : read_ods)(builder, &archive);
    builder_clear(builder);
    memory_free(builder);
    archive_clear(&archive);
    return status;
}

void fuzz_one(const char *bytes, size_t length)
{
    static const ColumnName sheets[] = {{.number = 1}, {.heading = "data"}};
    const Span input = {bytes, bytes + length};
    Workbook book = {0};
    Recording recording = {0};
    Status status = is_workbook(input) ? workbook_read(&book, input) : read_parts(&book, input);
    if (!status && book.count)
        status = read_workbook(&recording, &book, &(LoadOptions){.sheets = {sheets, length % 3}});
    status_free(status);
    recording_clear(&recording);
    workbook_clear(&book);
}
