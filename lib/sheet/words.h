/* A short text as a list of words, in lower case and without accents. */
#ifndef PEND_SHEET_WORDS_H
#define PEND_SHEET_WORDS_H

#include "sheet/span.h"

enum { WORDS_MOST = 40, WORD_BYTES = 48 };

/* A word is a run of letters (camelCase is split), a run of digits, or one of ( ) / : ° ±.
 * Every kind of bracket reads as a round one. What does not fit is left out. */
typedef struct {
    char word[WORDS_MOST][WORD_BYTES];
    size_t count;
} Words;

void words_split(Words *out, Span text);

/* Whether the word is in a list with spaces between its entries. There `stem*` stands for any word
 * that starts so, and `*stem` for any that holds it. */
bool word_in(const char *word, const char *list);
/* The same for word i, if there is one. */
bool words_at(const Words *words, size_t i, const char *list);
/* The first such word from `from` on, or the count; and whether it comes before `to`, which is at
 * most the count. */
size_t words_find(const Words *words, size_t from, const char *list);
bool words_hold(const Words *words, size_t from, size_t to, const char *list);
/* The number of up to four digits that word i is, or 0. */
long words_number(const Words *words, size_t i);

/* How well a heading, or the name of a sheet, answers to a name that the user typed. */
typedef enum {
    MATCH_NONE,
    MATCH_PART,  /* it holds those words */
    MATCH_NAME,  /* it is those words, but for a data set before them, and a unit or number after */
    MATCH_WORDS, /* it is those words */
    MATCH_EXACT,
} Match;

Match words_match(Span text, const char *name);

#endif
