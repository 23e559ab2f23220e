#include "unit.h"

#include "base/file_list.h"
#include "base/io.h"
#include "csv/scanner.h"

#include <fcntl.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/uio.h>
#include <sys/wait.h>
#include <unistd.h>
#include <zlib.h>

static size_t longest_read = SIZE_MAX;

/* Takes the place of libc's in this program, to split reads as a pipe may. */
ssize_t read(int fd, void *buf, size_t nbytes)
{
    struct iovec part = {buf, nbytes < longest_read ? nbytes : longest_read};
    return readv(fd, &part, 1);
}

struct outcome {
    struct buffer text;
    int warning_count;
    struct error warning, err;
};

static void note_warning(void *context, const char *message)
{
    struct outcome *outcome = context;
    outcome->warning_count++;
    error_set(&outcome->warning, ERROR_NONE, "%s", message);
}

/* The path of a file that holds the bytes, until the next call. */
static const char *file_of(struct text bytes)
{
    enum { FD = 100 };
    int fd = memfd_create("input", 0);
    ck_assert(fd >= 0 && io_write(fd, bytes) && dup2(fd, FD) == FD && close(fd) == 0);
    return "/dev/fd/100";
}

static void read_all(struct source *source, size_t step, struct outcome *out)
{
    for (size_t got = 1; got > 0; out->text.len += got)
        if (!source_read(source, buffer_reserve(&out->text, step), step, &got, &out->err))
            break;
    source_close(source);
}

/* Reads the bytes in many ways, which must all have the one outcome that it returns. */
static struct outcome decode(struct text bytes, const char *encoding)
{
    static const size_t steps[][2] = {{SIZE_MAX, 70000}, {4099, 333}, {SIZE_MAX, 1},
                                      {1, 70000},        {2, 3},      {7, 5}};
    const char *path = file_of(bytes);
    struct outcome first = {0};
    for (size_t i = 0; i < (bytes.len > 50000 ? 2 : COUNT_OF(steps)); i++) {
        struct outcome out = {0};
        struct warnings warnings = {note_warning, &out};
        longest_read = steps[i][0];
        read_all(source_open(path, encoding, &warnings, &out.err), steps[i][1], &out);
        longest_read = SIZE_MAX;
        first = i == 0 ? out : first;
        ck_assert(text_equal(buffer_text(&out.text), buffer_text(&first.text)));
        ck_assert_str_eq(out.err.message, first.err.message);
        ck_assert_int_eq(out.warning_count, first.warning_count);
        if (i > 0)
            buffer_free(&out.text);
    }
    return first;
}

static void assert_decodes(struct text bytes, const char *encoding, struct text expected,
                           int warning_count)
{
    struct outcome out = decode(bytes, encoding);
    ck_assert_str_eq(out.err.message, "");
    ck_assert_msg(text_equal(buffer_text(&out.text), expected), "got '%s'",
                  show(buffer_text(&out.text)).text);
    ck_assert_int_eq(out.warning_count, warning_count);
    if (warning_count)
        assert_contains(out.warning.message, "--encoding");
    buffer_free(&out.text);
}

static void assert_refused(struct text bytes, const char *encoding, const char *part)
{
    struct outcome out = decode(bytes, encoding);
    assert_contains(out.err.message, part);
    buffer_free(&out.text);
}

/* `count` times the piece, then the tail. It lasts for the next three calls. */
static struct text after(size_t count, const char *piece, const char *tail)
{
    static struct buffer texts[4];
    static size_t next;
    struct buffer *text = &texts[next++ % COUNT_OF(texts)];
    text->len = 0;
    for (size_t i = 0; i < count; i++)
        buffer_append(text, text_of(piece));
    buffer_append(text, text_of(tail));
    return buffer_text(text);
}

/* It lasts until the next call. */
static struct text encoded(struct text text, const char *encoding)
{
    static char bytes[40000];
    char *from = (char *)text.ptr;
    char *to = bytes;
    size_t room = sizeof bytes;
    iconv_t converter = iconv_open(encoding, "UTF-8");
    ck_assert(iconv(converter, &from, &text.len, &to, &room) == 0 && iconv_close(converter) == 0);
    return (struct text){bytes, sizeof bytes - room};
}

/* A gzip member with this extra field, or with none. */
static void append_member(struct buffer *out, struct text text, struct text extra)
{
    gz_header header = {.extra = (Bytef *)extra.ptr, .extra_len = (uInt)extra.len};
    z_stream stream = {.next_in = (Bytef *)text.ptr, .avail_in = (uInt)text.len};
    ck_assert_int_eq(deflateInit2(&stream, 6, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY), Z_OK);
    ck_assert_int_eq(deflateSetHeader(&stream, &header), Z_OK);
    stream.avail_out = (uInt)deflateBound(&stream, text.len);
    stream.next_out = (Bytef *)buffer_reserve(out, stream.avail_out);
    ck_assert(deflate(&stream, Z_FINISH) == Z_STREAM_END && deflateEnd(&stream) == Z_OK);
    buffer_end_at(out, (char *)stream.next_out);
}

static void append_gzip(struct buffer *out, struct text text)
{
    append_member(out, text, (struct text){0});
}

START_TEST(utf8_passes_without_its_marks)
{
    assert_decodes(TEXT(""), NULL, TEXT(""), 0);
    assert_decodes(TEXT("\x1F"), NULL, TEXT("\x1F"), 0);
    assert_decodes(TEXT("k,v\na\0b,\0\n"), NULL, TEXT("k,v\na\0b,\0\n"), 0);
    assert_decodes(TEXT("\uFEFF"), NULL, TEXT(""), 0);
    assert_decodes(TEXT("\uFEFF\uFEFFa\uFEFF"), NULL, TEXT("a\uFEFF"), 0);
    assert_decodes(TEXT("\uFEFFé"), "latin1", TEXT("é"), 0);
    assert_decodes(after(300, "\uFEFF", "a"), NULL, TEXT("a"), 0);
    assert_decodes(after(300, "é,λ€😀\n", ""), NULL, after(300, "é,λ€😀\n", ""), 0);
    for (size_t ascii = 505; ascii < 515; ascii++)
        assert_decodes(after(ascii, "a", "😀"), NULL, after(ascii, "a", "😀"), 0);
}
END_TEST

START_TEST(the_first_byte_outside_ascii_decides)
{
    static const size_t lengths[] = {0, 511, 512, 2000, SAMPLE_SIZE + 5};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        size_t ascii = lengths[i];
        assert_decodes(after(ascii, "a", "\xE9,\x80\xE9"), NULL, after(ascii, "a", "é,€é"), 1);
        assert_decodes(after(ascii, "a", "\xE9"), NULL, after(ascii, "a", "é"), 1);
        assert_decodes(after(ascii, "a", "é,€"), NULL, after(ascii, "a", "é,€"), 0);
        assert_refused(after(ascii, "a", "é,\xE9,"), NULL, "0xE9 starts no character of UTF-8");
    }
    assert_refused(TEXT("é\xE2\x82"), NULL, "--encoding");
    assert_refused(TEXT("é\xED\xA0\x80"), NULL, "0xED");
    assert_refused(TEXT("\xE9\x81"), NULL, "0x81 starts no character of Windows-1252");
    assert_refused(TEXT("a\xE9"), "utf8", "0xE9");
}
END_TEST

START_TEST(wide_encodings_are_told_by_mark_or_look)
{
    static const char *const encodings[] = {"UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    for (size_t i = 0; i < COUNT_OF(encodings); i++) {
        struct text text = after(200, "name\t😀\r\n", "");
        assert_decodes(encoded(TEXT("\uFEFFk,é"), encodings[i]), NULL, TEXT("k,é"), 0);
        assert_decodes(encoded(text, encodings[i]), encodings[i], text, 0);
        if (i >= 2)
            continue;
        assert_decodes(encoded(text, encodings[i]), NULL, text, 0);
        assert_decodes(encoded(text, encodings[i]), "utf-16", text, 0);
        text = after(50, "東京都千代田区,大阪府大阪市\n", "");
        assert_decodes(encoded(text, encodings[i]), NULL, text, 0);
    }
    assert_refused(TEXT("\xFF\xFEk\0v"), NULL, "UTF-16LE");
    assert_refused(TEXT("\xFF\xFEk\0\0\xD8k\0"), NULL, "UTF-16LE");
}
END_TEST

START_TEST(named_encodings_go_through_iconv)
{
    assert_decodes(TEXT("\xC3\xA9"), "latin1", TEXT("Ã©"), 0);
    assert_decodes(after(999, "a long run of ASCII text\x80\x80\x80", ""), "cp1252",
                   after(999, "a long run of ASCII text€€€", ""), 0);
    assert_decodes(after(999, "\x80", ""), "cp1252", after(999, "€", ""), 0);
    struct text text = after(200, "東京,a\n", "");
    assert_decodes(encoded(text, "SHIFT_JIS"), "SHIFT_JIS", text, 0);
    assert_decodes(encoded(text, "ISO-2022-JP"), "ISO-2022-JP", text, 0);
    /* This converter holds each letter back, in case an accent follows. */
    assert_decodes(TEXT("ba"), "CP1258", TEXT("ba"), 0);
    struct error err;
    ck_assert(!source_open("-", "klingon", &SILENCE, &err) && err.kind == ERROR_USAGE);
    assert_contains(err.message, "'klingon'");
    ck_assert(!source_open("-", "", &SILENCE, &err) && err.kind == ERROR_USAGE);
}
END_TEST

START_TEST(gzip_is_whole_or_an_error)
{
    struct buffer file = {0};
    append_gzip(&file, TEXT("\uFEFFa,\xC3"));
    size_t first_member = file.len;
    append_gzip(&file, after(1, "\xA9", "\n"));
    struct text bytes = buffer_text(&file);
    assert_decodes(bytes, NULL, TEXT("a,é\n"), 0);
    for (size_t len = 2; len < bytes.len; len++)
        assert_refused((struct text){bytes.ptr, len}, NULL,
                       len == first_member ? "0xC3" : "truncated");
    for (size_t from_end = 1; from_end <= 8; from_end++) {
        file.data[file.len - from_end] ^= 1;
        assert_refused(bytes, NULL, "corrupt");
        file.data[file.len - from_end] ^= 1;
    }
    append_gzip(&file, TEXT(""));
    buffer_append(&file, TEXT("\0\0\0\0\0"));
    assert_decodes(buffer_text(&file), NULL, TEXT("a,é\n"), 0);
    buffer_append(&file, TEXT("b,2\n"));
    assert_refused(buffer_text(&file), NULL, "other data follows");
    buffer_free(&file);
}
END_TEST

START_TEST(a_gzip_header_may_have_every_field)
{
    struct buffer plain = {0};
    struct buffer file = {0};
    append_gzip(&plain, TEXT("a,b\n"));
    buffer_append(&file, TEXT("\x1F\x8B\x08\x1F\0\0\0\0\0\3\4\0XY\0\0name\0comment\0"));
    uLong check = crc32(0, (const Bytef *)file.data, (uInt)file.len);
    buffer_append(&file, (struct text){(char[]){(char)check, (char)(check >> 8)}, 2});
    buffer_append(&file, (struct text){plain.data + 10, plain.len - 10});
    assert_decodes(buffer_text(&file), NULL, TEXT("a,b\n"), 0);
    file.data[16] ^= 1;
    assert_refused(buffer_text(&file), NULL, "corrupt (header crc mismatch)");
    plain.data[3] = (char)0x80;
    assert_refused(buffer_text(&plain), NULL, "corrupt (unknown header flags");
    buffer_free(&plain);
    buffer_free(&file);
}
END_TEST

/* After the text come a block of no type, a code of no meaning, or a distance beyond the start. */
START_TEST(corrupt_gzip_gives_the_text_before_the_fault)
{
    enum { LONGEST_MATCH = 258 };
    const struct text faults[] = {TEXT("\x07"), TEXT("\x1B\x03"), TEXT("\x03\xDE\xFF\x0F")};
    struct text text = after(3000, "a,b,1234\n", "");
    struct buffer file = {0};
    z_stream stream = {.next_in = (Bytef *)text.ptr, .avail_in = (uInt)text.len};
    ck_assert_int_eq(deflateInit2(&stream, 6, Z_DEFLATED, 31, 8, Z_DEFAULT_STRATEGY), Z_OK);
    stream.avail_out = (uInt)text.len;
    stream.next_out = (Bytef *)buffer_reserve(&file, stream.avail_out);
    ck_assert_int_eq(deflate(&stream, Z_SYNC_FLUSH), Z_OK);
    buffer_end_at(&file, (char *)stream.next_out);
    (void)deflateEnd(&stream);
    buffer_append(&file, faults[_i]);
    buffer_append(&file, after(40, "x", ""));
    for (size_t step = 7; step < 100000; step *= 100) {
        struct outcome out = {0};
        read_all(source_open(file_of(buffer_text(&file)), NULL, &SILENCE, &out.err), step, &out);
        assert_contains(out.err.message, "corrupt (invalid");
        ck_assert(starts_with(text, buffer_text(&out.text)));
        ck_assert_uint_ge(out.text.len, text.len - (_i == 2 ? LONGEST_MATCH : 0));
        buffer_free(&out.text);
    }
    buffer_free(&file);
}
END_TEST

/* A letter for each member: B is BGZF, and so is F, with another subfield first; M is its end
 * marker; G is ordinary, and so is X, whose subfield holds BGZF's; 0 is a zero between them. */
static const struct {
    const char *members, *text;
    bool whole;
} bgzf_files[] = {
    {"M", "", true},       {"BBM", "BB", true}, {"BMBM", "BB", true}, {"BMG", "BG", true},
    {"GBMG", "GBG", true}, {"FM0", "F", true},  {"BMX", "BX", true},  {"BMM0G", "BG", true},
    {"B", "B", false},     {"BB", "BB", false}, {"F", "F", false},    {"BMB", "BB", false},
    {"GB", "GB", false},   {"B00", "B", false}, {"BG", "B", false},   {"BXM", "B", false},
};

START_TEST(bgzf_needs_its_end_marker)
{
    /* So much text comes first that the members' own is passed on before a fault. */
    struct buffer file = {0};
    append_gzip(&file, after(600, "a", ""));
    for (const char *at = bgzf_files[_i].members; *at; at++) {
        struct text extra = *at == 'G'   ? (struct text){0}
                            : *at == 'F' ? TEXT("RA\1\0xBC\2\0\x1B\0")
                            : *at == 'X' ? TEXT("RA\6\0BC\2\0\x1B\0")
                                         : TEXT("BC\2\0\x1B\0");
        if (*at == '0')
            buffer_append_char(&file, '\0');
        else
            append_member(&file, (struct text){at, *at != 'M'}, extra);
    }
    struct outcome out = decode(buffer_text(&file), NULL);
    ck_assert(text_equal(buffer_text(&out.text), after(600, "a", bgzf_files[_i].text)));
    if (bgzf_files[_i].whole)
        ck_assert_str_eq(out.err.message, "");
    else
        assert_contains(out.err.message, "end marker is missing");
    buffer_free(&out.text);
    buffer_free(&file);
}
END_TEST

START_TEST(compressors_are_named)
{
    const struct {
        struct text head;
        const char *advice;
    } files[] = {
        {TEXT("P*M\x18\4\0\0\0\x1D\0\0\0\x28\xB5\x2F\xFD\4"), "zstd -dc"},
        {TEXT("_*M\x18\xFF\xFF\xFF\xFF and so on"), "zstd -dc"},
        {TEXT("P*M\x18\1\0\0\0xQ*M\x18\0\0\0\0\x04\x22\x4D\x18"), "lz4 -dc"},
        {TEXT("\x02\x21\x4C\x18\x12\0\0\0"), "lz4 -dc"},
        {TEXT("]\0\0\x80\0\xFF\xFF\xFF\xFF\xFF\xFF\xFF\xFF\0\x35\x8B"), "xz -dc"},
        {TEXT("\x6C\0\0\x30\0\x10\0\0\0\0\0\0\0\0\x35\x8B"), "xz -dc"},
        {TEXT("LZIP\1\x0C\0"), "lzip -dc"},
        {TEXT("\x89LZO\0\r\n\x1A\n"), "lzop -dc"},
        {TEXT("LRZI\0\6"), "lrzcat"},
        {TEXT("BZ3v1\0\0\0\1"), "bzip3 -dc"},
        {TEXT("BZh9\x17rE8P\x90\0\0\0\0"), "bzip2 -dc"},
        {TEXT("\xFF\6\0\0sNaPpY\1"), "snzip -dc"},
        {TEXT("Rar!\x1A\7\1\0"), "unrar"},
    };
    for (size_t i = 0; i < COUNT_OF(files); i++)
        assert_refused(files[i].head, NULL, files[i].advice);

    struct buffer text = {0};
    for (size_t rows = 1; rows <= 1000; rows *= 1000) {
        for (size_t i = 0; i < rows; i++)
            buffer_printf(&text, "%zu,%zu\n", i, i * i);
        Bytef packed[20000];
        uLongf len = sizeof packed;
        ck_assert_int_eq(compress(packed, &len, (const Bytef *)text.data, text.len), Z_OK);
        assert_refused((struct text){(char *)packed, len}, NULL, "pigz -dc");
    }
    buffer_free(&text);
}
END_TEST

START_TEST(no_text_is_taken_for_a_compressed_file)
{
    static const char *const starts[] = {"P*M",  "]",          "]@",   "]0000", "x^",
                                         "x^2",  "LZIP",       "LRZI", "BZ3v1", "BZh9",
                                         "Rar!", "key,1AY&SY", "xœ",   "\n "};
    static const char *const encodings[] = {"UTF-8",    "CP1252",   "UTF-16LE",
                                            "UTF-16BE", "UTF-32LE", "UTF-32BE"};
    for (size_t i = 0; i < COUNT_OF(starts); i++)
        for (size_t j = 0; j < COUNT_OF(encodings); j++)
            for (size_t rows = 0; rows <= 100; rows += 100) {
                struct buffer file = {0};
                buffer_append(&file, text_of(starts[i]));
                buffer_append(&file, after(rows, ",ts,te\n", ""));
                struct text text = buffer_text(&file);
                assert_decodes(encoded(text, encodings[j]), encodings[j], text, 0);
                buffer_free(&file);
            }
}
END_TEST

START_TEST(other_formats_name_the_way_out)
{
    assert_refused(TEXT("PK\3\4\x14\0"), NULL, "save the sheet as CSV");
    assert_refused(TEXT("\x28\xB5\x2F\xFD\0"), "latin1", "zstd -dc");
    assert_refused(TEXT("\xFD\x37zXZ\0\0"), NULL, "xz -dc");
    assert_refused(TEXT("BZh91AY&SY"), NULL, "bzip2 -dc");
    assert_refused(TEXT("PAR1\x15\x04"), NULL, "Parquet");
    assert_refused(TEXT("\x7F\x45LF\2\1\1\0\3\0\xF0\x10\5\6 and so on"), NULL, "binary");
    assert_decodes(TEXT("PAR1,PK,BZh\n"), NULL, TEXT("PAR1,PK,BZh\n"), 0);
    struct error err;
    ck_assert(!source_open("/", NULL, &SILENCE, &err));
    assert_contains(err.message, "/: is a directory");
    ck_assert(!source_open("/no/such\033file", NULL, &SILENCE, &err));
    assert_contains(err.message, "/no/such\\x1bfile: cannot open: No such file");
}
END_TEST

static void assert_listed(const char *path, bool regular, uint64_t size)
{
    struct file_list list = {0};
    struct error err;
    ck_assert(file_list_make(&list, path, &err));
    ck_assert(list.regular == regular && list.size == size);
    file_list_free(&list);
}

START_TEST(the_sample_is_not_consumed)
{
    static const size_t lengths[] = {0, 4000, 4001, SAMPLE_SIZE, SAMPLE_SIZE + 1, SAMPLE_SIZE + 9};
    for (size_t i = 0; i < COUNT_OF(lengths); i++) {
        struct text text = {after(SAMPLE_SIZE / 6, "1234567", "").ptr, lengths[i]};
        struct outcome out = {0};
        struct text sample;
        bool whole = false;
        const char *path = file_of(text);
        assert_listed(path, true, text.len);
        struct source *source = source_open(path, NULL, &SILENCE, &out.err);
        ck_assert(source_sample(source, &sample, &whole, &out.err));
        ck_assert(whole == (text.len <= SAMPLE_SIZE));
        ck_assert(text_equal(sample, (struct text){text.ptr, whole ? text.len : SAMPLE_SIZE}));
        ck_assert_uint_ge(source_consumed(source), sample.len);
        read_all(source, 5000, &out);
        ck_assert(text_equal(buffer_text(&out.text), text));
        buffer_free(&out.text);
    }
}
END_TEST

START_TEST(the_guesses_are_explained)
{
    struct buffer file = {0};
    append_gzip(&file, TEXT("\xFF\xFEk\0"));
    struct error err;
    struct text sample;
    bool whole = false;
    struct source *source = source_open(file_of(buffer_text(&file)), NULL, &SILENCE, &err);
    ck_assert(source_sample(source, &sample, &whole, &err));
    file.len = 0;
    source_explain(source, &file);
    assert_text(buffer_text(&file), "gzip, UTF-16LE (from its byte order mark)");
    source_close(source);
    buffer_free(&file);
}
END_TEST

/* Scans a file, after sampling it. Returns a hash of the batches' sizes. */
static uint64_t scan_file(const char *path, size_t *records, struct error *err)
{
    struct text sample;
    bool whole = false;
    uint64_t sizes = 0;
    struct csv_batch batch = {0};
    struct source *source = source_open(path, NULL, &SILENCE, err);
    struct scanner *scanner =
        scanner_new(source, (struct dialect){.delimiter = ',', .trim = true}, err);
    *records = 0;
    if (source_sample(source, &sample, &whole, err))
        for (; scanner_next(scanner, &batch, err) && batch.count > 0; *records += batch.count)
            sizes = sizes * 31 + batch.count;
    csv_batch_free(&batch);
    scanner_free(scanner);
    source_close(source);
    return sizes;
}

START_TEST(a_fault_has_its_line_and_follows_all_earlier_records)
{
    size_t records = 0;
    struct error err = {0};
    scan_file(file_of(TEXT("é\r\n\"a\rb\",\xE9\n")), &records, &err);
    assert_contains(err.message, "/dev/fd/100:3: the byte 0xE9");
    const char *path = file_of(after(100000, "é,\"two\nlines\"\r\n", "\"a\nb\xE9\"\nc\n"));
    uint64_t sizes = scan_file(path, &records, &err);
    assert_contains(err.message, "/dev/fd/100:200002: the byte 0xE9");
    ck_assert_uint_eq(records, 100000);
    longest_read = 1021;
    ck_assert_uint_eq(scan_file(path, &records, &err), sizes);
    longest_read = SIZE_MAX;

    struct buffer file = {0};
    append_gzip(&file, after(300000, "a,b,c\n", ""));
    scan_file(file_of((struct text){file.data, file.len - 3}), &records, &err);
    assert_contains(err.message, ":300001: the gzip data is truncated");
    ck_assert_uint_eq(records, 300000);
    buffer_free(&file);
}
END_TEST

START_TEST(long_records_span_many_reads)
{
    struct buffer file = {0};
    for (size_t i = 1; i <= 8; i++) {
        buffer_append(&file, after(9000, "short,row\n", "\""));
        buffer_append(&file, after(i * 7000, "a long cell\n", "\",end\n"));
    }
    size_t records = 0;
    struct error err = {0};
    scan_file(file_of(buffer_text(&file)), &records, &err);
    ck_assert_str_eq(err.message, "");
    ck_assert_uint_eq(records, 8 * 9001);
    scan_file("/dev/zero", &records, &err);
    assert_contains(err.message, "/dev/zero:1: the row that starts");
    buffer_free(&file);
}
END_TEST

static void assert_reads(struct source *source, const char *expected)
{
    struct outcome out = {0};
    ck_assert(source);
    read_all(source, 100, &out);
    assert_text(buffer_text(&out.text), expected);
    buffer_free(&out.text);
}

static bool write_fifo(const char *path, const char *text)
{
    int fd = open(path, O_WRONLY);
    return fd >= 0 && io_write(fd, text_of(text)) && close(fd) == 0;
}

START_TEST(fifos_wait_for_writers_in_any_order)
{
    char folder[] = "/tmp/tpjoin-test-XXXXXX";
    char paths[2][64];
    struct source *sources[2];
    struct error err;
    ck_assert(mkdtemp(folder));
    for (int i = 0; i < 2; i++) {
        ck_assert(snprintf(paths[i], sizeof paths[i], "%s/%d", folder, i) > 0);
        ck_assert(mkfifo(paths[i], 0600) == 0);
        assert_listed(paths[i], false, 0);
        sources[i] = source_open(paths[i], NULL, &SILENCE, &err);
    }
    pid_t writer = fork();
    ck_assert(writer >= 0);
    if (writer == 0) {
        usleep(20000); /* so that the reader most likely comes first */
        _exit(write_fifo(paths[1], "") && write_fifo(paths[0], "first\n") ? 0 : 1);
    }
    assert_reads(sources[0], "first\n");
    assert_reads(sources[1], "");
    int status = 1;
    ck_assert(waitpid(writer, &status, 0) == writer && status == 0);
    ck_assert(unlink(paths[0]) == 0 && unlink(paths[1]) == 0 && rmdir(folder) == 0);
}
END_TEST

START_TEST(standard_input_keeps_its_flags_and_stays_open)
{
    int ends[2];
    struct error err;
    ck_assert(pipe(ends) == 0 && dup2(ends[0], STDIN_FILENO) == STDIN_FILENO);
    ck_assert(io_write(ends[1], TEXT("a,b\n")) && close(ends[1]) == 0);
    int flags = fcntl(STDIN_FILENO, F_GETFL);
    assert_listed("-", false, 0);
    assert_listed("/dev/stdin", false, 0);
    struct source *source = source_open("-", NULL, &SILENCE, &err);
    ck_assert_str_eq(source_label(source), "standard input");
    assert_reads(source, "a,b\n");
    assert_reads(source_open("/dev/stdin", NULL, &SILENCE, &err), "");
    ck_assert_int_eq(fcntl(STDIN_FILENO, F_GETFL), flags);
}
END_TEST

void unit_add_tests(TCase *tests)
{
    tcase_add_test(tests, utf8_passes_without_its_marks);
    tcase_add_test(tests, the_first_byte_outside_ascii_decides);
    tcase_add_test(tests, wide_encodings_are_told_by_mark_or_look);
    tcase_add_test(tests, named_encodings_go_through_iconv);
    tcase_add_test(tests, gzip_is_whole_or_an_error);
    tcase_add_test(tests, a_gzip_header_may_have_every_field);
    tcase_add_loop_test(tests, corrupt_gzip_gives_the_text_before_the_fault, 0, 3);
    tcase_add_loop_test(tests, bgzf_needs_its_end_marker, 0, COUNT_OF(bgzf_files));
    tcase_add_test(tests, compressors_are_named);
    tcase_add_test(tests, no_text_is_taken_for_a_compressed_file);
    tcase_add_test(tests, other_formats_name_the_way_out);
    tcase_add_test(tests, the_sample_is_not_consumed);
    tcase_add_test(tests, the_guesses_are_explained);
    tcase_add_test(tests, a_fault_has_its_line_and_follows_all_earlier_records);
    tcase_add_test(tests, long_records_span_many_reads);
    tcase_add_test(tests, fifos_wait_for_writers_in_any_order);
    tcase_add_test(tests, standard_input_keeps_its_flags_and_stays_open);
}
