/* Signatures are matched exactly, and each has a byte or a length that no header line would. */
#include "csv/signature.h"

#include "base/utf8.h"
#include "csv/lines.h"

#include <zlib.h>

struct signature {
    size_t offset;
    const char *bytes;
    size_t len;
    const char *meaning;
};

#define AT(offset, literal) offset, literal, sizeof(literal) - 1
#define COMPRESSED(format, command)                                                                \
    "compressed with " format "; unpack it through a pipe: <(" command " FILE)"
#define ZSTD COMPRESSED("zstd", "zstd -dc")
#define LZ4 COMPRESSED("lz4", "lz4 -dc")
#define TAR "a tar archive; unpack it through a pipe: <(tar -xOf FILE)"
#define LZ4_MAGIC "\x04\x22\x4D\x18"

static const struct signature foreign_formats[] = {
    {AT(0, "PK\3\4"), "a zip archive or a spreadsheet (xlsx, ods); save the sheet as CSV, or "
                      "unpack the archive through a pipe: <(unzip -p FILE)"},
    {AT(0, "\xD0\xCF\x11\xE0"), "an Excel workbook (xls); save the sheet as CSV"},
    {AT(0, "\x28\xB5\x2F\xFD"), ZSTD},
    {AT(0, "\xFD\x37zXZ\0"), COMPRESSED("xz", "xz -dc")},
    {AT(0, LZ4_MAGIC), LZ4},
    {AT(0, "\x02\x21\x4C\x18"), LZ4},
    {AT(0, "LZIP\1"), COMPRESSED("lzip", "lzip -dc")},
    {AT(0, "\x89LZO\0"), COMPRESSED("lzop", "lzop -dc")},
    {AT(0, "LRZI\0"), COMPRESSED("lrzip", "lrzcat")},
    {AT(0, "BZ3v1\0"), COMPRESSED("bzip3", "bzip3 -dc")},
    {AT(0, "\xFF\6\0\0sNaPpY"), COMPRESSED("Snappy", "snzip -dc")},
    {AT(0, "\x1F\x9D"), COMPRESSED("compress", "gzip -dc")},
    {AT(0, "\x1F\x8B"), COMPRESSED("gzip twice", "gzip -dc")},
    {AT(0, "Rar!\x1A\7"), "a RAR archive; unpack it through a pipe: <(unrar p -inul FILE)"},
    {AT(0, "7z\xBC\xAF\x27\x1C"), "a 7z archive; unpack it through a pipe: <(7z x -so FILE)"},
    {AT(257, "ustar\0"), TAR},
    {AT(257, "ustar  \0"), TAR},
    {AT(0, "PAR1\x15"), "a Parquet file; export it as CSV"},
    {AT(0, "ARROW1\0\0"), "an Arrow (Feather) file; export it as CSV"},
    {AT(0, "SQLite format 3\0"), "an SQLite database; export the table as CSV"},
};

/* The little-endian mark of UTF-32 starts with that of UTF-16, so it comes first. */
static const struct signature byte_order_marks[] = {
    {AT(0, "\xEF\xBB\xBF"), "UTF-8"}, {AT(0, "\xFF\xFE\0\0"), "UTF-32LE"},
    {AT(0, "\xFF\xFE"), "UTF-16LE"},  {AT(0, "\0\0\xFE\xFF"), "UTF-32BE"},
    {AT(0, "\xFE\xFF"), "UTF-16BE"},
};

static const char *look_up(struct text head, const struct signature *known, size_t count)
{
    for (const struct signature *it = known; it < known + count; it++)
        if (head.len >= it->offset + it->len &&
            memcmp(head.ptr + it->offset, it->bytes, it->len) == 0)
            return it->meaning;
    return NULL;
}

/* The head must hold the bytes. */
static uint64_t little_endian(struct text head, size_t offset, size_t len)
{
    uint64_t n = 0;
    while (len > 0)
        n = n << 8 | (unsigned char)head.ptr[offset + --len];
    return n;
}

/* After the level comes the mark of a block, or in an empty file that of the end. */
static bool is_bzip2(struct text head)
{
    static const struct signature marks[] = {{AT(4, "1AY&SY"), ""}, {AT(4, "\x17rE8P\x90"), ""}};
    return starts_with(head, TEXT("BZh")) && look_up(head, marks, COUNT_OF(marks)) &&
           ascii_is_digit(head.ptr[3]);
}

/* zstd and lz4 share their skippable frames, such as pzstd starts with, so what follows decides. */
static const char *behind_skippable_frames(struct text head)
{
    enum { MAGIC = 0x184D2A50, VARIANTS = 16, FRAME_HEAD = 8 };
    size_t before = head.len;
    while (head.len >= FRAME_HEAD && little_endian(head, 0, 4) / VARIANTS == MAGIC / VARIANTS) {
        uint64_t len = FRAME_HEAD + little_endian(head, 4, 4);
        drop_bytes(&head, len < head.len ? (size_t)len : head.len);
    }
    if (head.len == before)
        return NULL;
    return starts_with(head, TEXT(LZ4_MAGIC)) ? LZ4 : ZSTD;
}

/* .lzma has no signature, but its header has a shape that no text has, in any encoding: a byte of
 * settings, a dictionary of 2^n or 3 * 2^n bytes, a size that is unknown or plausible, and a 0. */
static bool is_lzma(struct text head)
{
    enum { HEADER_SIZE = 13, SETTINGS = 9 * 5 * 5, DICTIONARY_MIN = 4096, SIZE_BITS = 40 };
    if (head.len <= HEADER_SIZE || (unsigned char)head.ptr[0] >= SETTINGS || head.ptr[HEADER_SIZE])
        return false;
    uint64_t dictionary = little_endian(head, 1, 4);
    uint64_t size = little_endian(head, 5, 8);
    return dictionary >= DICTIONARY_MIN && dictionary >> __builtin_ctzll(dictionary) <= 3 &&
           (size == UINT64_MAX || size >> SIZE_BITS == 0);
}

/* A bare zlib stream may start like text ("x^"), so it must also inflate: up to its checksum, or
 * all through a head that is binary. */
static bool is_zlib(struct text head)
{
    z_stream stream = {.next_in = (Bytef *)head.ptr, .avail_in = (uInt)head.len};
    if (!starts_with(head, TEXT("x")) || inflateInit(&stream) != Z_OK)
        return false;
    int status = Z_OK;
    while (status == Z_OK) {
        Bytef discarded[4096];
        stream.next_out = discarded;
        stream.avail_out = sizeof discarded;
        status = inflate(&stream, Z_NO_FLUSH);
    }
    (void)inflateEnd(&stream);
    return status == Z_STREAM_END ||
           (status == Z_BUF_ERROR && head.len >= HEAD_SIZE && sniff_binary(head));
}

const char *sniff_foreign_format(struct text head)
{
    const char *format = look_up(head, foreign_formats, COUNT_OF(foreign_formats));
    if (format)
        return format;
    if (is_bzip2(head))
        return COMPRESSED("bzip2", "bzip2 -dc");
    if (is_lzma(head))
        return COMPRESSED("lzma", "xz -dc");
    if (is_zlib(head))
        return COMPRESSED("zlib", "pigz -dc");
    return behind_skippable_frames(head);
}

const char *sniff_byte_order_mark(struct text head)
{
    return look_up(head, byte_order_marks, COUNT_OF(byte_order_marks));
}

/* How many 16-bit units, with their low byte at `low`, are ASCII; 0 if too few for a table. Latin
 * text is mostly such units, and a table in any script has them as delimiters and line ends. */
static size_t ascii_units(struct text head, size_t low)
{
    size_t count = 0;
    bool delimiter = false;
    bool line_end = false;
    for (size_t at = 0; at + 2 <= head.len; at += 2) {
        char c = head.ptr[at + low];
        if (head.ptr[at + 1 - low] != 0 || (signed char)c <= 0)
            continue;
        count++;
        delimiter |= c == ',' || c == '\t' || c == ';' || c == '|';
        line_end |= is_line_end(c);
    }
    return count > head.len / 4 || (delimiter && line_end && count > head.len / 16) ? count : 0;
}

const char *sniff_utf16(struct text head)
{
    size_t little = ascii_units(head, 0);
    size_t big = ascii_units(head, 1);
    return little > 2 * big ? "UTF-16LE" : big > 2 * little ? "UTF-16BE" : NULL;
}

bool sniff_binary(struct text head)
{
    enum { CONTROLS_IN_TEXT = 5 };
    uint32_t controls = 0;
    bool utf8 = true;
    while (head.len >= LONGEST_CHARACTER) {
        uint32_t code = 0;
        size_t len = utf8_decode(head, &code);
        if (len == 1 && code < ' ' && code != '\t' && !is_line_end((char)code))
            controls |= 1U << code;
        utf8 &= len > 0;
        drop_bytes(&head, len ? len : 1);
    }
    return !utf8 && __builtin_popcount(controls) > CONTROLS_IN_TEXT;
}
