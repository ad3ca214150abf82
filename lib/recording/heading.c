#include "recording/heading.h"

#include <string.h>

static const char swing_words[] =
    "period* *schwingung osc oscil* swing* cycle* ciclo* perioad* okres* колебан* период*";
static const char model_words[] =
    "theor* teor* calc* model* predict* expected fit fitted simul* sim approx*";
static const char nominal_words[] = "ideal* nominal* intended planned desired goal set soll*";
static const char measured_words[] = "measured actual real observed experimental exp tracked "
                                     "gemessen* mesure mesuree medid*";
static const char ordinal_words[] =
    "st nd rd th first second third fourth fifth erste* zweite* dritte*";
static const char spin_words[] = "*gyro giro* gyr gx gy gz gyx gyy gyz omega* ω ωx ωy ωz w wx wy "
                                 "wz *winkelgeschw hoeksnel* vinkelhast* *角速度 "
                                 "*각속도 *гироскоп thetadot dtheta angvel drehrate";
static const char speed_words[] =
    "veloc* vel speed rate dot vitesse *geschwindigkeit snelheid скорост* *速度 v vx vy";
static const char angle_words[] =
    "*angle angul* angol* ang *winkel *auslenkung theta* teta θ θr phi φ hoek vinkel kulma kat "
    "uhel aci угол *角度 *摆角 각도 roll pitch yaw tilt incli* neigung rotation* encoder "
    "deflection";

/* The first entry with a word in the heading gives its role. */
static const struct {
    Role role;
    const char *words;
} vocabulary[] = {
    {ROLE_OTHER, "uncert* unc err error* xerr yerr *fehler *unsicherheit incert* erreur sigma σ "
                 "std stdev sd delta δ δt δθ dt residual* abs absolut* betrag magnitude θv θa "
                 "sin cos squared target setpoint autocorrel*"},
    {ROLE_ACCELERATION,
     "accel* acel* acc acx acy acz *beschleunigung versnelling ускорени* *加速度 ax ay az "
     "gfx gfy gfz force"},
    {ROLE_VELOCITY, spin_words},
    {ROLE_OTHER, speed_words},
    {ROLE_PERIOD, "period* *schwingungsdauer okres период *周期 주기 slingertijd"},
    {ROLE_AMPLITUDE, "amplitud* ampiezza amp амплитуд* *振幅"},
    {ROLE_ANGLE, angle_words},
    {ROLE_TIME, "time* t *zeit temps tiempo tempo tijd tid aika czas cas zaman время *时间 *時間 "
                "시간 elapsed clock millis micros"},
    {ROLE_GATE, "*gate state blocked *lichtschranke"},
    {ROLE_ALPHA, "alpha α"},
    {ROLE_X, "x pixelx posx xpos cx"},
    {ROLE_Y, "y pixely posy ypos cy"},
    {ROLE_Z, "z"},
    {ROLE_LENGTH, "*length len l *lange *laenge longueur longitud largo lunghezza comprimento "
                  "lengte langd panjang uzunluk длина *长度 *摆长 길이"},
    {ROLE_OTHER, "mass masse temp temperat* energy energie r "
                 "screen window packet freq* factor quality tau τ"},
    {ROLE_INDEX, "frame* index sample samples step n i no nr id bild"},
    {ROLE_RUN, "run trial versuch essai ensayo serie"},
};

/* A unit in brackets comes first. Elsewhere a short word is more often a name than a unit. */
static UnitPhrase find_unit(const Words *words, size_t from, size_t bracket)
{
    if (words_at(words, bracket + 1, "g") && words_at(words, bracket + 2, ")"))
        return (UnitPhrase){UNIT_LENGTH, 2, 0};
    for (size_t i = bracket + 1; i < words->count; i++) {
        const UnitPhrase phrase = unit_at(words, i);
        if (phrase.unit)
            return phrase;
    }
    for (size_t i = from; i < bracket; i++) {
        const UnitPhrase phrase = unit_at(words, i);
        const bool after_slash = i > from && words_at(words, i - 1, "/ in");
        const bool ordinal = i == from && i + 1 < bracket && words_at(words, i, "second");
        const bool doubtful = ordinal || phrase.unit == UNIT_OTHER || words_at(words, i, "min") ||
                              (words_at(words, i, "m") && i == from && !phrase.per_second);
        if (phrase.unit && (after_slash || !doubtful))
            return phrase;
    }
    return (UnitPhrase){UNIT_NONE, 0, 0};
}

static Role find_role(const Words *words, size_t from, size_t to)
{
    if (words_at(words, from, "±"))
        return ROLE_OTHER;
    for (size_t i = 0; i < sizeof vocabulary / sizeof *vocabulary; i++) {
        if (!words_hold(words, from, to, vocabulary[i].words))
            continue;
        const bool angular =
            words_hold(words, from, to, "angul* angol* ang rotation* theta θ углов*");
        return vocabulary[i].words == speed_words && angular ? ROLE_VELOCITY : vocabulary[i].role;
    }
    return ROLE_UNKNOWN;
}

static Role role_with_unit(Role role, UnitPhrase phrase, bool is_doubt)
{
    if (is_doubt || !phrase.unit || role == ROLE_ACCELERATION)
        return role;
    if (phrase.per_second)
        return phrase.per_second > 1        ? ROLE_ACCELERATION
               : phrase.unit == UNIT_LENGTH ? ROLE_OTHER
                                            : ROLE_VELOCITY;
    if (unit_is_time(phrase.unit))
        return role == ROLE_PERIOD || role == ROLE_OTHER || role == ROLE_GATE ? role : ROLE_TIME;
    if (phrase.unit == UNIT_COUNT && (role == ROLE_TIME || role == ROLE_INDEX))
        return role;
    if (unit_is_angle(phrase.unit))
        return role == ROLE_AMPLITUDE || role == ROLE_VELOCITY ? role : ROLE_ANGLE;
    if (phrase.unit == UNIT_LENGTH && (role == ROLE_UNKNOWN || role == ROLE_RUN))
        return ROLE_X;
    if (phrase.unit == UNIT_LENGTH && (role == ROLE_AMPLITUDE || role == ROLE_LENGTH))
        return role;
    return role == ROLE_X || role == ROLE_Y || role == ROLE_Z ? role : ROLE_OTHER;
}

/* A number in figures or in words, or 0. */
static double count_at(const Words *words, size_t i)
{
    static const struct {
        double count;
        const char *words;
    } counts[] = {{0.5, "half halbe demi semi"},
                  {2, "two zwei deux"},
                  {3, "three drei trois tres"},
                  {4, "four vier quatre cuatro"},
                  {5, "five funf cinq cinco cinque"},
                  {10, "ten zehn dix diez dez dieci"},
                  {20, "twenty zwanzig vingt veinte vinte venti"}};
    for (size_t k = 0; k < sizeof counts / sizeof *counts; k++)
        if (words_at(words, i, counts[k].words))
            return counts[k].count;
    return (double)words_number(words, i);
}

static double find_swings(const Words *words, size_t from)
{
    if (words_number(words, from) && words_at(words, from + 1, "t"))
        return count_at(words, from);
    if (words_at(words, from, "t") && words_at(words, from + 1, "/") &&
        words_number(words, from + 2) == 2)
        return 0.5;
    for (size_t i = from; i < words->count; i++) {
        const size_t noun = i + 1 + words_at(words, i + 1, "full complete whole");
        if (count_at(words, i) > 0 && words_at(words, noun, swing_words) &&
            !(i > from && words_at(words, i - 1, "run trial set")))
            return count_at(words, i);
        if (words_at(words, i, swing_words) && words_at(words, i + 1, "x") &&
            words_number(words, i + 2))
            return count_at(words, i + 2);
    }
    return 0;
}

/* "Oscillations", or "number of periods". */
static bool counts_swings(const Words *words, size_t from, size_t to)
{
    if (to == from + 1)
        return words_at(words, from, "oscillations swings cycles schwingungen oscilaciones");
    return words_at(words, from, "number num no n anzahl nombre numero") &&
           words_hold(words, from, to, swing_words);
}

static bool is_squared(Span text, const Words *words, size_t from, size_t to)
{
    const size_t unit = to + 1 + (to + 1 < words->count);
    const char *bracket = memchr(text.start, '(', span_length(text));
    text.end = bracket ? bracket : text.end;
    return span_holds(text, "^2") || span_holds(text, "²") || span_holds(text, "**2") ||
           words_hold(words, from, to, "squared sq") ||
           (words_at(words, to + 1, "s") && words_at(words, unit, "2"));
}

/* T/T0, or the logarithm or root of a period or a length. */
static bool is_derived(const Words *words, size_t from)
{
    return (words_at(words, from + 1, "/") && words_at(words, from + 2, "t")) ||
           (words_at(words, from, "log ln lg sqrt root √*") && !words_at(words, from + 1, "time*"));
}

/* "L = 56 cm" or "mean for L2" tells which pendulum a column is of, and not what it holds. */
static bool names_pendulum(Span text, const Words *words)
{
    for (size_t i = 1; i + 1 < words->count; i++)
        if (words_at(words, i, "for at") && words_at(words, i + 1, "l length") &&
            !words_at(words, i - 1, "l length"))
            return true;
    const char *sign = memchr(text.start, '=', span_length(text));
    if (!sign)
        return false;
    Words name, value;
    words_split(&name, (Span){text.start, sign});
    words_split(&value, (Span){sign + 1, text.end});
    const bool alone = name.count == 1 || (name.count == 2 && words_number(&name, 1));
    return alone && value.count && is_digit(value.word[0][0]);
}

static Trust find_trust(const Words *words, size_t from)
{
    if (words_hold(words, from, words->count, model_words))
        return TRUST_MODELLED;
    /* "Set 1" is a run. */
    for (size_t i = from; i < words->count; i++)
        if (words_at(words, i, nominal_words) && !words_number(words, i + 1))
            return TRUST_NOMINAL;
    return words_hold(words, from, words->count, measured_words) ? TRUST_MEASURED : TRUST_PLAIN;
}

/* The last word that is a unit of length, since "in" also stands before one. */
static double find_metres(const Words *words, size_t from)
{
    for (size_t i = words->count; i-- > from;)
        if (unit_metres(words->word[i]) > 0)
            return unit_metres(words->word[i]);
    return 0;
}

static unsigned find_stem(const Words *words, size_t from)
{
    unsigned stem = 0;
    for (size_t i = from; i < words->count; i++) {
        const char *word = words->word[i];
        if (!is_digit(word[0]) && !word_in(word, "a b c d e f") && !word_in(word, ordinal_words))
            for (; *word; word++)
                stem = stem * 31 + (unsigned char)*word;
    }
    return stem;
}

Heading heading_read(Span text)
{
    Words words;
    words_split(&words, text);
    /* In "Small angle: Time (s)", the part before the colon names a data set. */
    const size_t colon = words_find(&words, 0, ":");
    const bool named = colon + 1 < words.count && colon < words_find(&words, 0, "(");
    const size_t from = named ? colon + 1 : 0, bracket = words_find(&words, from, "(");
    const UnitPhrase phrase = find_unit(&words, from, bracket);
    const bool is_doubt = words_hold(&words, from, bracket, vocabulary[0].words);
    Heading heading = {.role = role_with_unit(find_role(&words, from, bracket), phrase, is_doubt),
                       .unit = phrase.unit,
                       .trust = find_trust(&words, from),
                       .metres = find_metres(&words, from),
                       .swings = find_swings(&words, from),
                       .stem = find_stem(&words, from)};
    if (heading.role == ROLE_LENGTH && names_pendulum(text, &words)) {
        heading.role = ROLE_OTHER;
        heading.unit = UNIT_NONE;
    }
    if (heading.swings > 0 && (heading.role == ROLE_TIME || heading.role == ROLE_UNKNOWN))
        heading.role = ROLE_PERIOD;
    const bool timed = heading.role == ROLE_TIME || heading.role == ROLE_PERIOD;
    const bool squared = is_squared(text, &words, from, bracket);
    heading.squared = squared && words_at(&words, from, "t period*");
    if (((timed || heading.role == ROLE_LENGTH) && squared) ||
        ((timed || heading.role >= ROLE_LENGTH || heading.role == ROLE_X) &&
         is_derived(&words, from)))
        heading.role = ROLE_OTHER;
    if (heading.role == ROLE_AMPLITUDE && words_at(&words, from, "rel relative normali*"))
        heading.role = ROLE_OTHER;
    if (!heading.unit && heading.swings == 0 && counts_swings(&words, from, bracket))
        heading.role = ROLE_SWINGS;
    heading.frequency = words_hold(&words, from, words.count, "hz hertz");
    heading.instant = words_hold(&words, from, bracket, "start* begin* initial end stop final");
    if (words_at(&words, from, "t"))
        heading.suffix = words_number(&words, from + 1);
    text = span_trim(text);
    heading.capital_t = words_at(&words, 0, "t") && *text.start == 'T';
    heading.from_origin = words_at(&words, from, "θ θr");
    heading.has_axis = words_hold(&words, from, bracket, "x y z roll pitch yaw");
    return heading;
}
