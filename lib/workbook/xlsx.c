/* Office Open XML (ECMA-376, part 1, section 18): a list of sheets, and a part for each. */
#include "workbook/formats.h"

#include "sheet/cell.h"
#include "workbook/xml.h"

#include <string.h>

enum { COLUMN_LETTERS = 3 };

typedef struct {
    Builder *builder;
    Strings names, ids;     /* of the sheets */
    Strings links, targets; /* the id of each part, and its path */
    Text value;             /* of the cell or the shared string */
    bool phonetic, in_styles;
    uint32_t row, column; /* from 1; the last that began */
    uint32_t style;
    char type; /* 's' for a shared string, 'n' for a number, else 't' */
} Xlsx;

static Status visit_workbook(void *context, const Element *element)
{
    Xlsx *xlsx = context;
    if (xml_starts(element, "sheet")) {
        strings_add(&xlsx->names, span_of(xml_attribute(element, "name")));
        strings_add(&xlsx->ids, span_of(xml_attribute(element, "id")));
    } else if (xml_starts(element, "Relationship")) {
        strings_add(&xlsx->links, span_of(xml_attribute(element, "Id")));
        strings_add(&xlsx->targets, span_of(xml_attribute(element, "Target")));
    }
    return OK;
}

static Status visit_styles(void *context, const Element *element)
{
    Xlsx *xlsx = context;
    const uint32_t format = xml_number(xml_attribute(element, "numFmtId"), 0);
    if (strcmp(element->name, "cellXfs") == 0)
        xlsx->in_styles = element->attributes != NULL;
    else if (xml_starts(element, "numFmt"))
        builder_add_format(xlsx->builder, format, span_of(xml_attribute(element, "formatCode")));
    else if (xml_starts(element, "xf") && xlsx->in_styles)
        builder_add_style(xlsx->builder, format);
    return OK;
}

/* A text comes in runs, each with its font. A guide to its pronunciation may follow. */
static void gather_value(Xlsx *xlsx, const Element *element)
{
    if (strcmp(element->name, "rPh") == 0)
        xlsx->phonetic = element->attributes != NULL;
    if ((xml_ends(element, "v") || xml_ends(element, "t")) && !xlsx->phonetic)
        text_add(&xlsx->value, text_string(element->text));
    text_truncate(element->text, 0);
}

static Status visit_strings(void *context, const Element *element)
{
    Xlsx *xlsx = context;
    gather_value(xlsx, element);
    if (xml_ends(element, "si")) {
        strings_add(&xlsx->builder->shared, span_of_text(&xlsx->value));
        text_truncate(&xlsx->value, 0);
    }
    return OK;
}

/* The column of "AB12", from 1. */
static uint32_t column_of(const char *reference, uint32_t otherwise)
{
    uint32_t column = 0;
    for (int i = 0; i < COLUMN_LETTERS && reference[i] >= 'A' && reference[i] <= 'Z'; i++)
        column = 26 * column + (uint32_t)(reference[i] - 'A' + 1);
    return column ? column : otherwise;
}

static Status add_cell(Xlsx *xlsx)
{
    Span text = span_trim(span_of_text(&xlsx->value));
    const uint32_t row = xlsx->row - (xlsx->row > 0), column = xlsx->column - 1;
    double number;
    if (xlsx->type == 'n' && scan_number(&number, text, '.') == text.end)
        return builder_add_number(xlsx->builder, row, column, number, xlsx->style);
    if (xlsx->type == 's')
        text = strings_at(&xlsx->builder->shared, xml_number(text.start, UINT32_MAX));
    return builder_add(xlsx->builder, row, column, text);
}

static Status visit_sheet(void *context, const Element *element)
{
    Xlsx *xlsx = context;
    gather_value(xlsx, element);
    if (xml_starts(element, "c")) {
        const char *type = xml_attribute(element, "t");
        xlsx->type = (char)(!*type || strcmp(type, "n") == 0 ? 'n'
                            : strcmp(type, "s") == 0         ? 's'
                                                             : 't');
        xlsx->style = xml_number(xml_attribute(element, "s"), 0);
        xlsx->column = column_of(xml_attribute(element, "r"), xlsx->column + 1);
        text_truncate(&xlsx->value, 0);
    } else if (xml_starts(element, "row")) {
        xlsx->row = xml_number(xml_attribute(element, "r"), xlsx->row + 1);
        xlsx->column = 0;
    }
    return xml_ends(element, "c") ? add_cell(xlsx) : OK;
}

static bool are_equal(Span a, Span b)
{
    return span_length(a) == span_length(b) && memcmp(a.start, b.start, span_length(a)) == 0;
}

static const Member *find_sheet(const Xlsx *xlsx, const Archive *archive, size_t index)
{
    size_t link = 0;
    while (link < xlsx->links.count &&
           !are_equal(strings_at(&xlsx->links, link), strings_at(&xlsx->ids, index)))
        link++;
    Span target = strings_at(&xlsx->targets, link);
    Text path = {0};
    text_add(&path, span_take(&target, "/") ? "" : "xl/");
    span_append(&path, target);
    const Member *member = archive_member(archive, text_string(&path));
    text_clear(&path);
    return member;
}

static Status read_sheet(Xlsx *xlsx, const Archive *archive, size_t index, double *bytes)
{
    const Member *member = find_sheet(xlsx, archive, index);
    if (!member)
        return fail("the workbook is damaged: sheet %zu is missing from it", index + 1);
    xlsx->row = xlsx->column = 0;
    /* A chart on a sheet of its own is not unpacked, and has no cells. */
    if (member->wanted) {
        TRY(check_unpacked(*bytes += (double)member->contents.length));
        TRY(xml_read(member, visit_sheet, xlsx));
    }
    return builder_end_sheet(xlsx->builder, strings_at(&xlsx->names, index));
}

static Status read_parts(Xlsx *xlsx, const Archive *archive)
{
    static const struct {
        const char *name;
        XmlVisitor *visit;
    } parts[] = {{"xl/workbook.xml", visit_workbook},
                 {"xl/_rels/workbook.xml.rels", visit_workbook},
                 {"xl/styles.xml", visit_styles},
                 {"xl/sharedStrings.xml", visit_strings}};
    for (size_t i = 0; i < sizeof parts / sizeof *parts; i++) {
        const Member *member = archive_member(archive, parts[i].name);
        if (member)
            TRY(xml_read(member, parts[i].visit, xlsx));
    }
    double bytes = 0;
    for (size_t i = 0; i < xlsx->names.count; i++)
        TRY(read_sheet(xlsx, archive, i, &bytes));
    return OK;
}

Status read_xlsx(Builder *builder, const Archive *archive)
{
    Xlsx xlsx = {.builder = builder};
    const Status status = read_parts(&xlsx, archive);
    strings_clear(&xlsx.names);
    strings_clear(&xlsx.ids);
    strings_clear(&xlsx.links);
    strings_clear(&xlsx.targets);
    text_clear(&xlsx.value);
    return status;
}
