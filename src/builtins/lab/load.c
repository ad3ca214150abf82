/* The verb load: its options, and the files that its arguments name. */
#include "recording/load.h"

#include "base/memory.h"
#include "base/textfile.h"
#include "builtins/lab/laboratory.h"

#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static size_t item_count(const Value *value)
{
    return value->kind == VALUE_LIST ? value->list.length : 1;
}

static const Value *item_at(const Value *value, size_t i)
{
    return value->kind == VALUE_LIST ? value->list.items[i] : value;
}

static Status read_choice(Call *call, const char *name, const char *noun, ColumnName *names,
                          ColumnChoice *choice)
{
    Argument *option = call_option(call, name);
    Value *value = NULL;
    TRY(arg_value(call, option, &value));
    if (!value)
        return OK;
    *choice = (ColumnChoice){names, item_count(value)};
    if (choice->count < 1 || choice->count > LIMIT_COLUMNS)
        return arg_fail(call, option, "%s takes 1 to %d %ss", name, LIMIT_COLUMNS, noun);
    for (size_t i = 0; i < choice->count; i++) {
        const Value *item = item_at(value, i);
        long number = 0;
        if (item->kind != VALUE_TEXT && !(value_as_long(&number, item) && number >= 1))
            return arg_fail(call, option,
                            "a %s is given by its number, from 1, or by its %s in quotes", noun,
                            *noun == 'c' ? "heading" : "name");
        names[i] = (ColumnName){number ? NULL : item->text, (size_t)number};
    }
    return OK;
}

static Status read_units(Call *call, LoadOptions *options)
{
    TRY(option_angle_unit(call, &options->unit));
    TRY(option_positive(call, "counts_per_turn", &options->counts_per_turn));
    if (options->unit && options->counts_per_turn > 0)
        return arg_fail(call, call_option(call, "unit"), "give unit or counts_per_turn, not both");
    const char *name = NULL;
    Argument *option = call_option(call, "time_unit");
    TRY(arg_text(call, option, "the unit of time", &name));
    if (name && !unit_is_time(options->time_unit = unit_read(span_of(name))))
        return arg_fail(call, option,
                        "the unit of time is \"s\", \"ms\", \"us\", \"ns\" or \"min\"");
    name = NULL;
    option = call_option(call, "length_unit");
    TRY(arg_text(call, option, "the unit of length", &name));
    if (name && !((options->length_unit = unit_metres(name)) > 0))
        return arg_fail(call, option,
                        "the unit of length is \"m\", \"cm\", \"mm\", \"in\" or \"ft\"");
    TRY(option_positive(call, "rate", &options->rate));
    TRY(option_positive(call, "swings", &options->swings));
    return option_positive(call, "length", &options->length);
}

static Status read_syntax(Call *call, LoadOptions *options)
{
    static const char *const separators[] = {",", ";", "tab", "space", "|", NULL};
    static const char *const decimals[] = {".", ",", NULL};
    static const char *const policies[] = {"refuse", "drop", "split", "sort", NULL};
    int separator = -1, decimal = -1, policy = BACKWARDS_REFUSE;
    TRY(arg_choice(call, call_option(call, "separator"), "the separator", separators, &separator));
    TRY(arg_choice(call, call_option(call, "decimal"), "the decimal mark", decimals, &decimal));
    TRY(arg_choice(call, call_option(call, "backwards"), "backwards", policies, &policy));
    if (separator >= 0)
        options->dialect.separator = ",;\t |"[separator];
    if (decimal >= 0)
        options->dialect.decimal = decimals[decimal][0];
    options->backwards = (Backwards)policy;
    return OK;
}

/* `names` has room for LIMIT_COLUMNS of each role, and of sheets. */
static Status read_options(Call *call, LoadOptions *options, ColumnName *names)
{
    for (size_t role = 0; role < CHOSEN_ROLES; role++)
        TRY(read_choice(call, role_name((Role)role), "column", names + role * LIMIT_COLUMNS,
                        &options->columns[role]));
    TRY(read_choice(call, "sheet", "sheet", names + CHOSEN_ROLES * LIMIT_COLUMNS,
                    &options->sheets));
    TRY(read_units(call, options));
    TRY(read_syntax(call, options));
    return arg_interval(call, call_option(call, "window"), "the window", &options->from,
                        &options->to);
}

/* Like strcmp, but run2 comes before run10. */
static int compare_paths(const void *first, const void *second)
{
    const char *a = *(char *const *)first, *b = *(char *const *)second;
    for (; *a && *b; a++, b++) {
        const size_t a_digits = strspn(a, "0123456789"), b_digits = strspn(b, "0123456789");
        if (a_digits && b_digits && a_digits != b_digits)
            return a_digits < b_digits ? -1 : 1;
        if (*a != *b)
            break;
    }
    return (unsigned char)*a - (unsigned char)*b;
}

static bool find_matches(glob_t *found, const char *folder, const char *pattern)
{
    Text whole = {0};
    for (; *folder; folder++) {
        if (strchr("*?[\\", *folder))
            text_add_char(&whole, '\\');
        text_add_char(&whole, *folder);
    }
    text_add(&whole, pattern);
    const bool any = glob(text_string(&whole), GLOB_NOSORT, NULL, found) == 0;
    text_clear(&whole);
    if (!any)
        globfree(found);
    return any;
}

static Status add_file(Recording *recording, const char *path, const LoadOptions *options)
{
    Text bytes = {0};
    Status status = textfile_read_raw(&bytes, path, LIMIT_RECORDING_BYTES);
    if (!status)
        status = recording_add_file(recording, path, &bytes, options);
    text_clear(&bytes);
    return status;
}

static Status add_path(Recording *recording, Interp *in, const char *name,
                       const LoadOptions *options)
{
    const char *path = name;
    TRY(interp_find_file(in, name, &path));
    if (!strpbrk(name, "*?[") || access(path, F_OK) == 0)
        return add_file(recording, path, options);
    glob_t found = {0};
    if (!find_matches(&found, "", path) &&
        (*path == '/' || !find_matches(&found, interp_script_folder(in), path)))
        return fail("no file matches %s", name);
    qsort(found.gl_pathv, found.gl_pathc, sizeof *found.gl_pathv, compare_paths);
    Status status = OK;
    for (size_t i = 0; i < found.gl_pathc && !status; i++)
        status = add_file(recording, found.gl_pathv[i], options);
    globfree(&found);
    return status;
}

static Status add_arguments(Recording *recording, Call *call, const LoadOptions *options)
{
    for (size_t k = 0; k < call->count; k++) {
        Argument *argument = call_argument(call, k);
        Value *value;
        TRY(arg_value(call, argument, &value));
        for (size_t i = 0; i < item_count(value); i++) {
            const Value *item = item_at(value, i);
            if (item->kind != VALUE_TEXT)
                return arg_fail(call, argument, "load takes the name of a file in quotes, not %s",
                                value_kind_name(item));
            TRY(arg_blame(call, argument, add_path(recording, call->in, item->text, options)));
        }
    }
    return arg_blame(call, call_argument(call, 0), recording_finish(recording, options));
}

Status run_load(Call *call)
{
    LoadOptions options = {0};
    Recording recording = {0};
    ColumnName *names = memory_resize(NULL, (CHOSEN_ROLES + 1) * LIMIT_COLUMNS, sizeof *names);
    Status status = read_options(call, &options, names);
    if (!status)
        status = add_arguments(&recording, call, &options);
    memory_free(names);
    if (status) {
        recording_clear(&recording);
        return status;
    }
    Laboratory *lab = laboratory(call->in);
    laboratory_clear(lab);
    recording.swings_given = options.swings > 0;
    lab->recording = recording;
    show_remarks(call->in, &recording.remarks);
    Text lines = {0};
    recording_describe(&lines, &recording);
    return show_lines(call, &lines);
}
