/* The compound file (Microsoft's [MS-CFB]): sectors, a table that chains them, and a directory of
 * streams. Short streams lie in smaller sectors, inside the stream of the root. */
#include "workbook/formats.h"

#include <string.h>

enum {
    AT_SECTOR_SHIFT = 30,
    AT_TABLE_SECTORS = 44,
    AT_DIRECTORY = 48,
    AT_SHORT_TABLE = 60,
    AT_NEXT_INDEX = 68,
    AT_INDEX = 76, /* the first sectors of the table */
    HEADER_INDEXES = 109,
    SHORT_SECTOR = 64,
    SHORT_STREAM = 4096,
    ENTRY_BYTES = 128,
    AT_TYPE = 66,
    AT_START = 116,
    AT_SIZE = 120,
    TYPE_STREAM = 2,
};
#define END_OF_CHAIN 0xFFFFFFFEU

typedef struct {
    Span bytes;
    size_t size; /* of a sector */
    Text table;
} Sectors;

uint32_t word_at(Span bytes, size_t offset, size_t size)
{
    uint32_t word = 0;
    for (size_t i = size; offset + size <= span_length(bytes) && i-- > 0;)
        word = word << 8 | (unsigned char)bytes.start[offset + i];
    return word;
}

static Status refuse_damage(void)
{
    return fail("it is an Excel or Word file, but damaged or cut off; save or copy it again");
}

/* The last may be short. */
static Span sector_at(const Sectors *sectors, uint32_t number)
{
    const size_t length = span_length(sectors->bytes), offset = number * sectors->size;
    const char *start = sectors->bytes.start + (offset < length ? offset : length);
    return (Span){start,
                  offset + sectors->size < length ? start + sectors->size : sectors->bytes.end};
}

/* A chain that is longer than all the sectors together has a loop. */
static Status add_sector(Text *out, const Sectors *sectors, uint32_t number)
{
    const Span sector = sector_at(sectors, number);
    span_append(out, sector);
    return span_length(sector) && out->length <= span_length(sectors->bytes) ? OK : refuse_damage();
}

static Status read_chain(Text *out, const Sectors *sectors, uint32_t number)
{
    for (; number < END_OF_CHAIN;
         number = word_at(span_of_text(&sectors->table), 4 * (size_t)number, 4))
        TRY(add_sector(out, sectors, number));
    return OK;
}

/* The header lists the first sectors of the table, and a chain of sectors lists the others. */
static Status read_table(Sectors *sectors, Span header)
{
    Span index = header;
    size_t at = AT_INDEX, end = AT_INDEX + 4 * HEADER_INDEXES, link = AT_NEXT_INDEX;
    for (uint32_t left = word_at(header, AT_TABLE_SECTORS, 4); left > 0; left--, at += 4) {
        if (at == end) {
            index = sector_at(sectors, word_at(index, link, 4));
            at = 0;
            end = link = sectors->size - 4;
        }
        TRY(add_sector(&sectors->table, sectors, word_at(index, at, 4)));
    }
    return OK;
}

static bool is_named(Span entry, const char *name)
{
    for (size_t i = 0; i <= strlen(name); i++)
        if ((word_at(entry, 2 * i, 2) | 0x20) != ((unsigned char)name[i] | 0x20U))
            return false;
    return word_at(entry, AT_TYPE, 1) == TYPE_STREAM;
}

static Status read_short(Text *out, const Sectors *sectors, Span header, Span root, uint32_t start)
{
    Text store = {0};
    Sectors small = {.size = SHORT_SECTOR};
    Status status = read_chain(&store, sectors, word_at(root, AT_START, 4));
    small.bytes = span_of_text(&store);
    if (!status)
        status = read_chain(&small.table, sectors, word_at(header, AT_SHORT_TABLE, 4));
    if (!status)
        status = read_chain(out, &small, start);
    text_clear(&store);
    text_clear(&small.table);
    return status;
}

static Status read_stream(Text *out, const Sectors *sectors, Span header, Span root, Span entry)
{
    const uint32_t start = word_at(entry, AT_START, 4), size = word_at(entry, AT_SIZE, 4);
    TRY(check_unpacked(size));
    TRY(size < SHORT_STREAM ? read_short(out, sectors, header, root, start)
                            : read_chain(out, sectors, start));
    if (out->length < size)
        return refuse_damage();
    text_truncate(out, size);
    return OK;
}

Status compound_stream(Text *out, bool *found, Span bytes, const char *name)
{
    const uint32_t shift = word_at(bytes, AT_SECTOR_SHIFT, 2);
    *found = false;
    if ((shift != 9 && shift != 12) || span_length(bytes) <= 1U << shift)
        return refuse_damage();
    Sectors sectors = {.bytes = {bytes.start + (1U << shift), bytes.end}, .size = 1U << shift};
    Text directory = {0};
    Status status = read_table(&sectors, bytes);
    if (!status)
        status = read_chain(&directory, &sectors, word_at(bytes, AT_DIRECTORY, 4));
    const Span root = span_of_text(&directory);
    for (Span entry = root; !status && !*found && span_length(entry) >= ENTRY_BYTES;
         entry.start += ENTRY_BYTES)
        if ((*found = is_named(entry, name)))
            status = read_stream(out, &sectors, bytes, root, entry);
    text_clear(&sectors.table);
    text_clear(&directory);
    return status;
}
