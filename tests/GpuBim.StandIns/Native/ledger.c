#include "ledger.h"

#include <pthread.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_SETTINGS = 16, ANY_CARD = -1 };

static struct {
    char name[64];
    long card, skip, value;
} settings[MAX_SETTINGS];

static int setting_count;
static FILE *ledger;
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static long number_after(const char *word, char mark, long usual)
{
    const char *at = strchr(word, mark);
    return at ? strtol(at + 1, NULL, 10) : usual;
}

// Replaces the settings.
void stand_in_set(const char *text)
{
    pthread_mutex_lock(&lock);
    char word[64];
    int length;
    for (setting_count = 0; setting_count < MAX_SETTINGS && sscanf(text, "%63s%n", word, &length) == 1; setting_count++) {
        sscanf(word, "%63[^@+=]", settings[setting_count].name);
        settings[setting_count].card = number_after(word, '@', ANY_CARD);
        settings[setting_count].skip = number_after(word, '+', 0);
        settings[setting_count].value = number_after(word, '=', 1);
        text += length;
    }
    pthread_mutex_unlock(&lock);
}

// Brings the ledger's file up to date.
void stand_in_flush(void)
{
    fflush(ledger);
}

__attribute__((constructor)) static void start(void)
{
    const char *path = getenv("STAND_IN_LEDGER"), *text = getenv("STAND_IN_SETTINGS");
    ledger = fopen(path ? path : "/dev/null", "ae");
    if (!ledger) {
        perror(path);
        abort();
    }
    stand_in_set(text ? text : "");
}

long setting(const char *name, int card, long usual)
{
    pthread_mutex_lock(&lock);
    long value = usual;
    for (int i = 0; i < setting_count; i++) {
        int matches = strcmp(settings[i].name, name) == 0 && (settings[i].card == ANY_CARD || settings[i].card == card);
        if (matches && settings[i].skip-- <= 0) {
            value = settings[i].value;
        }
    }
    pthread_mutex_unlock(&lock);
    return value;
}

static void write_line(FILE *file, const char *prefix, const char *format, va_list values)
{
    char line[256];
    vsnprintf(line, sizeof line, format, values);
    fprintf(file, "%s%s\n", prefix, line);
}

void note(const char *format, ...)
{
    va_list values;
    va_start(values, format);
    write_line(ledger, "", format, values);
    va_end(values);
}

void violation(const char *format, ...)
{
    va_list values, again;
    va_start(values, format);
    va_copy(again, values);
    write_line(ledger, "violation ", format, values);
    write_line(stderr, "The stand-in driver was misused: ", format, again);
    va_end(again);
    va_end(values);
}
