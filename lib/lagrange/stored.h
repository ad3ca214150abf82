/* Terms that are in memory already, as a stream. */
#ifndef PEND_LAGRANGE_STORED_H
#define PEND_LAGRANGE_STORED_H

#include "lagrange/terms.h"
#include "series/series.h"

/* terms[0] is the one at selection.from. */
Status terms_stream_array(const mpq_srcptr *terms, Rows rows, Selection selection,
                          const Receiver *receiver);

/* The coefficients of a rational series, from power 0, over the divisor. */
Status terms_stream_series(const Series *s, long divisor, Selection selection,
                           const Receiver *receiver);

#endif
