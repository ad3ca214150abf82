/* The readers of each kind of file. Each fills an empty recording, and describes the layout there.
 */
#ifndef PEND_RECORDING_READERS_H
#define PEND_RECORDING_READERS_H

#include "recording/load.h"
#include "workbook/workbook.h"

Status read_workbook(Recording *recording, const Workbook *book, const LoadOptions *options);
Status read_text(Recording *recording, Span text, const LoadOptions *options);
bool is_event_log(Span text);
Status read_event_log(Recording *recording, Span text, const LoadOptions *options);
bool has_trials_in_rows(const Sheet *sheet);
Status read_rows(Recording *recording, const Sheet *sheet, const LoadOptions *options);
Status read_columns(Recording *recording, const Sheet *sheet, const LoadOptions *options);

/* Fails where the text gave neither a trial nor a timing. */
Status refuse_stillness(const Recording *recording, Span text, const LoadOptions *options);

#endif
