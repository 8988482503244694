// What both stand-ins share: the settings that make them misbehave, and the ledger in which they note what they are asked.
#pragma once

// Appends a line to the file that STAND_IN_LEDGER names. Ledger.cs reads it.
void note(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Notes a misuse of the driver, and also prints it.
void violation(const char *format, ...) __attribute__((format(printf, 1, 2)));

// Returns the value that the settings give to a name for a card, or else the usual one.
//
// The settings are words of the form NAME[@CARD][+SKIP]=VALUE, from STAND_IN_SETTINGS or from stand_in_set. With SKIP, a word
// applies only after it has been consulted so many times. The name of a function of the driver sets the error that it returns.
long setting(const char *name, int card, long usual);
