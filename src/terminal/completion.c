#include "terminal/completion.h"

#include "base/memory.h"
#include "help/help.h"

#include <string.h>

#define NAME_CHARACTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_"

enum { MOST_DEPTH = 64, A_NUMBER_DIGITS = 6 };

/* A word of the text, which is not terminated. */
typedef struct {
    const char *start;
    size_t length;
} Word;

/* A statement, or the inside of brackets, as far as it has been read. */
typedef struct {
    Word callee;         /* the verb or function whose arguments these are */
    Word option;         /* the option whose value is being read */
    bool in_block;       /* it holds statements */
    bool argument_start; /* an option may come next */
} Level;

/* The lexer is of no use here, since the text is unfinished and may be wrong. */
typedef struct {
    Level levels[MOST_DEPTH];
    size_t depth;
    Word last; /* the last token, if it was a name */
    bool quoted, commented, continued;
} Place;

typedef struct {
    Completions found;
    const char *prefix;
} Search;

static bool word_is(Word word, const char *string)
{
    return word.length && word.length == strlen(string) &&
           strncmp(word.start, string, word.length) == 0;
}

static void read_word(Place *place, Word word)
{
    Level *level = &place->levels[place->depth];
    level->argument_start = level->in_block && !level->callee.length;
    if (level->argument_start)
        level->callee = word;
    place->last = word;
    place->continued = false;
}

static void read_sign(Place *place, char sign)
{
    Level *level = &place->levels[place->depth];
    if (sign == '\n' && (place->continued || !level->in_block))
        return;
    level->argument_start = sign == ',';
    if (sign == ';' || sign == '\n')
        *level = (Level){.in_block = true};
    else if (sign == ',' || sign == '=')
        level->option = sign == '=' ? place->last : (Word){0};
    else if (strchr("([{", sign) && place->depth + 1 < MOST_DEPTH)
        place->levels[++place->depth] = (Level){.callee = sign == '(' ? place->last : (Word){0},
                                                .in_block = sign == '{',
                                                .argument_start = sign == '('};
    else if (strchr(")]}", sign) && place->depth)
        place->depth--;
    place->last = (Word){0};
    place->continued = strchr(",=+-*/^", sign) != NULL;
}

/* Returns the length of the token. */
static size_t read_token(Place *place, const char *text)
{
    size_t length = strspn(text, NAME_CHARACTERS);
    if (length) {
        read_word(place, (Word){text, length});
    } else if (*text == '?') {
        read_word(place, (Word){"help", strlen("help")});
    } else if (*text == '#') {
        length = strcspn(text, "\n");
        place->commented = !text[length];
    } else if (*text == '"') {
        for (length = 1; text[length] && text[length] != '"'; length++)
            length += text[length] == '\\' && text[length + 1];
        place->quoted = !text[length];
        length += !place->quoted;
        read_sign(place, '"');
    } else if (*text != ' ' && *text != '\t') {
        read_sign(place, *text);
    }
    return length ? length : 1;
}

static void offer(Search *search, Word word, const char *ending)
{
    const size_t typed = strlen(search->prefix);
    if (word.length < typed || strncmp(word.start, search->prefix, typed) != 0)
        return;
    Completions *found = &search->found;
    Text text = {0};
    text_printf(&text, "%.*s%s", (int)word.length, word.start, ending);
    found->words = memory_grow(found->words, &found->capacity, found->count + 1, sizeof(char *));
    found->words[found->count++] = text_take(&text);
}

static void offer_name(void *search, const char *name)
{
    offer(search, (Word){name, strlen(name)}, "");
}

/* Moves to the next run of letters and digits; false at the end. Start from {text}. */
static bool next_word(Word *word)
{
    word->start += word->length;
    word->start += strcspn(word->start, NAME_CHARACTERS);
    word->length = strspn(word->start, NAME_CHARACTERS);
    return word->length > 0;
}

static void offer_words(Search *search, const char *text, const char *ending)
{
    for (Word word = {text, 0}; text && next_word(&word);)
        offer(search, word, ending);
}

/* Whether the text before a quote ends in `name = `, for a name other than `option`. */
static bool is_for_other_option(const char *text, const char *quote, Word option)
{
    const size_t before = (size_t)(quote - text), gap = strlen(" = ");
    if (before < gap || strncmp(quote - gap, " = ", gap) != 0)
        return false;
    return !option.length || before < gap + option.length ||
           strncmp(quote - gap - option.length, option.start, option.length) != 0;
}

static void offer_quoted_words(Search *search, const char *text, Word option)
{
    for (const char *quote = text; (quote = strchr(quote, '"')); quote++) {
        const size_t length = strspn(quote + 1, NAME_CHARACTERS "-");
        if (length && quote[1 + length] == '"' && !is_for_other_option(text, quote, option))
            offer(search, (Word){quote + 1, length}, "");
    }
}

/* The topics' longer texts list the A-numbers that pend knows. */
static void offer_a_numbers(Search *search, const Interp *in)
{
    Text lines = {0};
    for (const Topic *const *topic = interp_topics(in); *topic; topic++)
        if ((*topic)->explain)
            (*topic)->explain(&lines);
    for (Word word = {text_string(&lines), 0}; next_word(&word);)
        if (*word.start == 'A' && strspn(word.start + 1, "0123456789") == A_NUMBER_DIGITS)
            offer(search, word, "");
    text_clear(&lines);
}

static void offer_topics(Search *search, const Interp *in)
{
    const Topic *topic = NULL;
    for (size_t i = 0; (topic = help_topic_at(interp_topics(in), i)); i++)
        offer_name(search, topic->name);
}

static void offer_in_quotes(Search *search, const Level *level, const Builtin *callee)
{
    if (callee && !word_is(level->option, "to") && (level->option.length || *search->prefix)) {
        offer_quoted_words(search, callee->usage, level->option);
        offer_quoted_words(search, callee->help, level->option);
    }
    search->found.files = !level->option.length || !search->found.count;
}

static void offer_in_code(Search *search, const Interp *in, const Level *level,
                          const Builtin *callee, bool after_comma)
{
    if (callee && level->argument_start)
        offer_words(search, callee->options, " = ");
    /* Where every argument has been given, only an option can follow. */
    if (search->found.count && after_comma && (callee->most <= 1 || !*search->prefix))
        return;
    interp_each_name(in, offer_name, search);
    if (word_is(level->callee, "help"))
        offer_topics(search, in);
    if (*search->prefix == 'A')
        offer_a_numbers(search, in);
    /* For words that only this verb knows, as in `potential pendulum`. */
    if (callee && callee->lazy && level->argument_start && !search->found.count) {
        offer_words(search, callee->usage, "");
        offer_words(search, callee->help, "");
    }
}

Completions completions_find(const Interp *in, const char *before, const char *prefix)
{
    Place place = {.levels = {{.in_block = true}}};
    while (*before)
        before += read_token(&place, before);
    const Level *level = &place.levels[place.depth];
    char *name =
        memory_substring(level->callee.length ? level->callee.start : "", level->callee.length);
    const Builtin *callee = interp_variable(in, name) ? NULL : interp_builtin(in, name);
    memory_free(name);
    Search search = {.prefix = prefix};
    if (place.quoted)
        offer_in_quotes(&search, level, callee);
    else if (!place.commented)
        offer_in_code(&search, in, level, callee, place.continued);
    return search.found;
}

void completions_clear(Completions *found)
{
    for (size_t i = 0; i < found->count; i++)
        memory_free(found->words[i]);
    memory_free(found->words);
    *found = (Completions){0};
}
