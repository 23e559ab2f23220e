#include "load/naming.h"

#include "base/utf8.h"

void naming_free(struct naming *naming)
{
    buffer_free(&naming->relation);
    buffer_free(&naming->prefix);
}

bool same_file(const struct input *a, const struct input *b)
{
    const struct file_list *first = input_files(a);
    const struct file_list *second = input_files(b);
    return first->regular && second->regular && first->device == second->device &&
           first->inode == second->inode;
}

/* Whether the path says nothing about the data. */
static bool is_anonymous(const struct input *input, struct text path)
{
    return !input_files(input)->regular || text_equal(path, TEXT("/dev/stdin")) ||
           starts_with(path, TEXT("/dev/fd/")) || starts_with(path, TEXT("/proc/self/fd/"));
}

static void append_plain(struct buffer *out, struct text name)
{
    while (name.len > 0) {
        size_t len = utf8_step(name);
        bool plain = ascii_is_letter(*name.ptr) || ascii_is_digit(*name.ptr);
        buffer_append(out, plain ? (struct text){name.ptr, 1} : TEXT("_"));
        drop_bytes(&name, len);
    }
}

static bool is_ascii(const char *name)
{
    while (*name && (unsigned char)*name < 0x80)
        name++;
    return *name == '\0';
}

void append_escaped(struct buffer *out, struct text part)
{
    char *to = buffer_reserve(out, 2 * part.len);
    if (!to)
        return;
    for (size_t i = 0; i < part.len; i++) {
        if (part.ptr[i] == ':' || part.ptr[i] == '\\')
            *to++ = '\\';
        *to++ = part.ptr[i];
    }
    buffer_end_at(out, to);
}

static void set_prefix(struct naming *naming, struct text name)
{
    buffer_clear(&naming->prefix);
    if (naming->given && naming->by_group)
        append_escaped(&naming->prefix, name);
    else if (naming->given)
        buffer_append(&naming->prefix, name);
    else
        append_plain(&naming->prefix, name);
    /* Without a mark after a digit, row 11 of y and row 1 of y1 would be one variable. */
    if (naming->by_id || naming->by_group)
        buffer_append_char(&naming->prefix, ':');
    else if (name.len > 0 && ascii_is_digit(name.ptr[name.len - 1]))
        buffer_append_char(&naming->prefix, '_');
}

static void set_name(struct naming *naming, const char *relation)
{
    buffer_clear(&naming->relation);
    buffer_append(&naming->relation, (struct text){relation, strlen(relation) + 1});
    set_prefix(naming, text_of(relation));
}

static bool share_variables(const struct naming namings[SIDES])
{
    return namings[SIDE_R].generates && namings[SIDE_S].generates &&
           text_equal(buffer_text(&namings[SIDE_R].prefix), buffer_text(&namings[SIDE_S].prefix));
}

static bool name_one_file(const struct input *input, struct naming *r, struct naming *s,
                          struct error *err)
{
    const struct schema *schema = &input_layout(input)->schema;
    if (r->by_id != s->by_id || r->generates != s->generates)
        return fail_usage(err,
                          "%s is both R and S, but its rows would have other variables on each "
                          "side; give --id for both, or --s-name=NAME if they are independent",
                          schema->label);
    s->made_up = r->made_up;
    set_name(s, r->made_up ? "r" : schema->relation);
    return true;
}

static bool group_alike(const struct shaping *r, const struct shaping *s)
{
    if (!r->exclusive_columns || !s->exclusive_columns)
        return r->exclusive_columns == s->exclusive_columns;
    return r->exclusive_width == s->exclusive_width &&
           memcmp(r->exclusive_columns, s->exclusive_columns,
                  r->exclusive_width * sizeof(size_t)) == 0;
}

static bool check_groups(struct input *const *inputs, const struct naming *r,
                         const struct naming *s, struct error *err)
{
    bool apart =
        (r->given || s->given) && !text_equal(buffer_text(&r->relation), buffer_text(&s->relation));
    return apart || !same_file(inputs[SIDE_R], inputs[SIDE_S]) ||
           group_alike(input_shaping(inputs[SIDE_R]), input_shaping(inputs[SIDE_S])) ||
           fail_usage(err,
                      "%s is both R and S, but its rows would be alternatives on one side only, or "
                      "in other groups; give one --exclusive for both, or --s-name=NAME if the "
                      "sides are independent",
                      input_layout(inputs[SIDE_R])->schema.label);
}

/* A name that the user gave is meant, even if the other input has it too. */
static bool reconcile(struct input *const *inputs, struct naming namings[SIDES], struct error *err)
{
    struct naming *r = &namings[SIDE_R];
    struct naming *s = &namings[SIDE_S];
    if (!check_groups(inputs, r, s, err))
        return false;
    if (same_file(inputs[SIDE_R], inputs[SIDE_S]) && !r->given && !s->given)
        return name_one_file(inputs[SIDE_R], r, s, err);
    if (!share_variables(namings))
        return true;
    if (r->made_up || s->made_up) {
        enum side side = r->made_up ? SIDE_R : SIDE_S;
        return fail(err,
                    "%s: its rows would get the same variables as those of %s; give it a "
                    "--name of its own with --%c-name=NAME",
                    input_layout(inputs[side])->schema.label,
                    input_layout(inputs[other_side(side)])->schema.label, "rs"[side]);
    }
    if (!r->given && !s->given) { /* in θ, the stems keep their meaning */
        r->made_up = s->made_up = true;
        set_prefix(r, TEXT("r"));
        set_prefix(s, TEXT("s"));
    }
    return true;
}

bool name_inputs(struct input *const *inputs, const struct input_options *options, size_t count,
                 struct naming *namings, struct error *err)
{
    for (size_t i = 0; i < count; i++) {
        const struct input_layout *layout = input_layout(inputs[i]);
        namings[i] = (struct naming){.by_id = layout->id_column != NO_COLUMN,
                                     .by_group = options[i].exclusive != NULL,
                                     .generates = layout->lineage_column == NO_COLUMN,
                                     .given = options[i].name != NULL};
        namings[i].made_up = !namings[i].given && is_anonymous(inputs[i], text_of(options[i].path));
        if (namings[i].made_up)
            set_name(&namings[i], i == SIDE_R ? "r" : "s");
        else
            set_name(&namings[i], layout->schema.relation);
        namings[i].lossy = !namings[i].given && !namings[i].made_up &&
                           (layout->odd_suffix || !is_ascii(layout->schema.relation));
    }
    bool named = count < SIDES || reconcile(inputs, namings, err);
    for (size_t i = 0; i < count; i++)
        if (namings[i].relation.failed || namings[i].prefix.failed)
            return fail_memory(err);
    return named;
}

bool naming_could_give(const struct naming *naming, const struct lineage_variable *variable)
{
    struct text name = variable->name;
    if (is_alternative(variable) != naming->by_group)
        return false;
    if (naming->by_group)
        return starts_with(name, buffer_text(&naming->prefix)) ||
               text_equal(name, naming_stem(naming));
    size_t at = naming->prefix.len;
    if (name.len == at || !starts_with(name, buffer_text(&naming->prefix)))
        return false;
    while (at < name.len && (naming->by_id || ascii_is_digit(name.ptr[at])))
        at++;
    return at == name.len;
}

size_t letterless_name_length(struct text variable)
{
    size_t len = 0;
    while (len < variable.len && variable.ptr[len] == '_')
        len++;
    if (len < 2 || len == variable.len) /* _1 is more likely someone's own choice */
        return 0;
    size_t end = len;
    while (end < variable.len && ascii_is_digit(variable.ptr[end]))
        end++;
    return end == variable.len || variable.ptr[len] == ':' ? len : 0;
}
