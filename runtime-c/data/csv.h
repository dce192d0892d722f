/* CSV as spreadsheets save it, and the --inputs file that is written in it. */
#ifndef FERRULE_CSV_H
#define FERRULE_CSV_H

#include "data.h"

/* ---- csv.c ---- */

/* Appends the file as UTF-8, be it that, UTF-16 or Windows-1252. Fails if it is not text. */
bool ferrule_decode_file(ferrule_cursor file, ferrule_buffer *text);

typedef struct {
    ferrule_cursor rest;
    char delimiter;
    /* Of the row last read, from 1, as a spreadsheet shows it. */
    size_t row;
    /* That row's cells, as ferrule_cursor, and the text that they point to. */
    ferrule_buffer cells, text;
} ferrule_csv;

/* Reads a row, and fails if its quotes are wrong. In a header, subscripts need no quotes. */
bool ferrule_read_row(ferrule_csv *csv, bool is_header);

/* ---- inputs.c ---- */

/* Starts as all zeros. */
typedef struct {
    ferrule_buffer changes, values;
    /* How far it has been played in %I and %Q, and elsewhere. */
    size_t applied_in_image, applied;
} ferrule_script;

bool ferrule_read_script(const ferrule_type *variables, ferrule_cursor file, ferrule_script *script,
                         ferrule_problem *problem);
/* Sets the values whose time has come: all, or only those in %I and %Q. */
void ferrule_play_script(ferrule_script *script, int64_t time, bool sets_all);
void ferrule_release_script(ferrule_script *script);

#endif
