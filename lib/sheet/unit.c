#include "sheet/unit.h"

#include <math.h>

static const struct {
    const char *name, *words;
    double size;
} units[] = {
    [UNIT_NONE] = {"no unit", "", 1},
    [UNIT_RADIAN] = {"radians", "rad rads radian* рад радиан* 弧度", 1},
    [UNIT_DEGREE] = {"degrees",
                     "° deg degs degre* dps grad grado grados graus gradi graden grader stopni* "
                     "derece град градус* 度",
                     M_PI / 180},
    [UNIT_TURN] = {"turns", "turn turns rev revs revolution* umdrehung* vueltas tours", 2 * M_PI},
    [UNIT_COUNT] = {"counts", "count counts cnt tick ticks pulses steps adc lsb", 1},
    [UNIT_SECOND] = {"seconds", "s sec secs second* sek sekund* seg segundo* с сек 秒", 1},
    [UNIT_MILLISECOND] = {"milliseconds", "ms msec millis millise* milise* мс 毫秒", 1e-3},
    [UNIT_MICROSECOND] = {"microseconds", "us usec micros microse* mikrose* мкс", 1e-6},
    [UNIT_NANOSECOND] = {"nanoseconds", "ns nsec nanos nanose*", 1e-9},
    [UNIT_MINUTE] = {"minutes", "min minut*", 60},
    [UNIT_RPM] = {"turns a minute", "rpm", 2 * M_PI / 60},
    [UNIT_LENGTH] = {"lengths", "px pixel pixels", 1}, /* and those of unit_metres */
    [UNIT_OTHER] = {"other units", "v mv volt* n newton* hz kg j lx pa kpa ut", 1},
};

bool unit_is_angle(Unit unit)
{
    return unit >= UNIT_RADIAN && unit <= UNIT_COUNT;
}

bool unit_is_time(Unit unit)
{
    return unit >= UNIT_SECOND && unit <= UNIT_MINUTE;
}

double unit_size(Unit unit)
{
    return units[unit].size;
}

double unit_metres(const char *word)
{
    static const struct {
        const char *words;
        double metres;
    } lengths[] = {{"m meter* metre* metro metros м 米", 1},
                   {"cm centim* см 厘米", 0.01},
                   {"mm millim* мм 毫米", 0.001},
                   {"in inch*", 0.0254},
                   {"ft foot feet", 0.3048}};
    for (size_t i = 0; i < sizeof lengths / sizeof *lengths; i++)
        if (word_in(word, lengths[i].words))
            return lengths[i].metres;
    return 0;
}

const char *unit_name(Unit unit)
{
    return units[unit].name;
}

/* "in" is an inch only where it is the last word, after a bracket or a slash. */
static bool is_length(const Words *words, size_t i)
{
    if (words_at(words, i, "in"))
        return i && words_at(words, i - 1, "( /") &&
               (i + 1 == words->count || words_at(words, i + 1, ")"));
    return i < words->count && unit_metres(words->word[i]) > 0;
}

UnitPhrase unit_at(const Words *words, size_t i)
{
    UnitPhrase found = {is_length(words, i) ? UNIT_LENGTH : UNIT_NONE, 0, i + 1};
    for (int unit = UNIT_RADIAN; unit <= UNIT_OTHER && !found.unit; unit++)
        if (words_at(words, i, units[unit].words))
            found.unit = (Unit)unit;
    if (found.unit == UNIT_DEGREE && words_at(words, i + 1, "c f"))
        return (UnitPhrase){UNIT_OTHER, 0, i + 2};
    if (!unit_is_angle(found.unit) && found.unit != UNIT_LENGTH) {
        found.per_second = found.unit == UNIT_RPM;
        return found;
    }
    found.per_second = words_at(words, i, "dps");
    for (;;) {
        const size_t next = found.end + words_at(words, found.end, "/ per");
        if (!words_at(words, next, units[UNIT_SECOND].words))
            return found;
        const bool squared = words_at(words, next + 1, "2");
        found.per_second += 1 + squared;
        found.end = next + 1 + words_at(words, next + 1, "1 2");
    }
}

Unit unit_read(Span text)
{
    Words words;
    words_split(&words, text);
    const UnitPhrase phrase = unit_at(&words, 0);
    return phrase.end == words.count ? phrase.unit : UNIT_NONE;
}
