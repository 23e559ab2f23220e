"""Rows that exclude each other: --exclusive, and the variables with a # that it makes."""

import itertools
import json
import math
import random

from harness import CommandTest, by_variant, parse_csv

HEAD = "clip,label,ts,te,p\n"
CLIP = HEAD + "c,dog,0,1,0.5\nc,wolf,0,1,0.3\nc,car,0,1,0.2\n"
BY_CLIP = ("--exclusive=clip", "--project=clip")
WEIGHTED = "--lineage=weighted"


class AlternativesTest(CommandTest):
    def labels(self, *weights, name="a.csv"):
        """One clip, with the labels l1, l2 and so on."""
        rows = (f"c,l{number},0,1,{p}\n" for number, p in enumerate(weights, 1))
        return self.write(name, HEAD + "".join(rows))

    def formulas(self, *rows, name="f.csv"):
        """Each row is a lineage and its p, or a weighted lineage alone."""
        pairs = [(row, 0.5) if isinstance(row, str) else row for row in rows]
        lines = [["x", lineage, 0, 1, p] for lineage, p in pairs]
        return self.write(name, [["k", "lineage", "ts", "te", "p"], *lines])

    def only(self, *args, **how):
        """The lineage and p of the only row."""
        (row,) = self.rows(*args, **how)
        return row[-4], row[-1]

    def chances(self, *args, **how):
        return [row[-1] for row in self.rows(*args, **how)]

    def assert_chance(self, exact, *args, **how):
        (p,) = self.chances(*args, **how)
        self.assertAlmostEqual(float(p), exact, delta=exact * 2e-9, msg=args)

    def stops(self, *args, saying, **how):
        """As fails(), for what is found only once the header may be out."""
        result = self.tpjoin(*args, **how)
        self.assertEqual((result.status, result.out.splitlines()[1:]), (1, []), result.err)
        self.assert_message(result.err, saying)


class Meaning(AlternativesTest):
    def setUp(self):
        super().setUp()
        self.write("a.csv", CLIP)

    def test_dog_or_wolf(self):
        args = ["--project=clip", "--where=label <> 'car'", "a.csv"]
        self.assertEqual(self.only(*args), ("a1 | a2", "0.65"))
        self.assertEqual(self.only("--exclusive=clip", *args), ("a:c#1 | a:c#2", "0.8"))

    def test_dog_and_wolf(self):
        args = ["-j", "inner", "-k", "clip", "--exclusive=clip", "--r-where=label = 'dog'",
                "--s-where=label = 'wolf'", "a.csv", "a.csv"]
        self.assertEqual(self.rows(*args), [])
        self.assertEqual(self.only("--keep-zero", *args), ("a:c#1 & a:c#2", "0"))

    def test_a_label_implies_that_the_others_are_false(self):
        self.assertEqual(
            self.ok("-j", "anti", "-k", "clip", "-e", "r.label <> s.label", "--exclusive=clip",
                    "a.csv", "a.csv").splitlines()[1:],
            ["c,dog,a:c#1 & !(a:c#2 | a:c#3),0,1,0.5", "c,wolf,a:c#2 & !(a:c#1 | a:c#3),0,1,0.3",
             "c,car,a:c#3 & !(a:c#1 | a:c#2),0,1,0.2"])

    def test_groups_are_independent(self):
        self.write("a.csv", HEAD + "c,dog,0,1,0.5\nd,dog,0,1,0.25\nc,cat,0,1,0.3\nd,cat,0,1,0.25\n")
        self.assertEqual(self.only("--exclusive=clip", "--project=", "a.csv"),
                         ("a:c#1 | a:d#2 | a:c#3 | a:d#4", "0.9"))

    def test_a_group_spans_keys_and_times(self):
        self.write("a.csv", HEAD + "c,dog,0,1,0.5\nd,dog,5,6,0.3\n")
        self.assertEqual(self.only("--exclusive=label", "--project=", "--merge=9", "a.csv"),
                         ("a:dog#1 | a:dog#2", "0.8"))
        self.write("b.csv", "ts,te,p\n0,9,0.5\n")
        for kind, p in (("semi", "0.4"), ("anti", "0.1")):
            for style in ("ascii", "none"):
                self.assertEqual(self.chances("-j", kind, "--whole", "-e", "true", "--s-exclusive=",
                                              f"--lineage={style}", "b.csv", "a.csv"), [p])

    def test_each_side_has_its_own_option(self):
        files = self.labels(0.5, 0.25), self.labels(0.5, 0.25, name="b.csv")
        for options, p in (([], "0.390625"), (["--r-exclusive=clip"], "0.46875"),
                           (["--s-exclusive="], "0.46875"), (["--exclusive=clip"], "0.5625"),
                           (["--exclusive=clip", "--s-exclusive=label"], "0.46875")):
            joined = self.ok("-j", "inner", "-k", "clip", WEIGHTED, *options, *files)
            self.assertEqual(self.chances("--project=clip", "-", stdin=joined), [p], options)

    def test_summaries(self):
        self.write("a.csv", "g,n,ts,te,p\nu,10,0,2,0.5\nu,20,0,2,0.3\nv,1,1,2,0.5\n")
        args = ["--exclusive=g", "--project=", "a.csv"]
        self.assertEqual(self.ok("--count", "--sum=n", *args).splitlines()[1:],
                         ["0.8,11,0,1,0.8", "1.3,11.5,1,2,0.9"])
        self.assertEqual(self.rows("--at-least=2", *args), [["1", "2", "0.4"]])
        self.assertEqual(self.rows("--at-least=3", *args), [])
        self.assertEqual(self.rows("--at-least=2", "--merge", *args), [["0", "2", "0.4"]])
        self.assertEqual(self.rows("--total", *args), [["2", "1.7"]])

    def test_exclusion_passes_through_every_notation(self):
        for style in ("ascii", "unicode", "weighted"):
            stored = self.ok("--exclusive=clip", "--project=clip,label", f"--lineage={style}",
                             "--where=label <> 'car'", "a.csv")
            self.assertEqual(self.only("--project=clip", "-", stdin=stored),
                             ("a:c#1 | a:c#2", "0.8"))

    def test_a_stored_result_meets_its_source(self):
        self.ok(*BY_CLIP, "--where=label = 'dog'", "-o", "dog.csv", "a.csv")
        rows = self.rows("-j", "anti", "-k", "clip", "--r-exclusive=clip", "a.csv", "dog.csv")
        self.assertEqual([(row[1], row[-1]) for row in rows], [("wolf", "0.3"), ("car", "0.2")])


class Names(AlternativesTest):
    def names(self, cells, *options):
        """Of rows with these two facts, in their order."""
        rows = [[*pair, n, n + 1, 0.125] for n, pair in enumerate(cells)]
        self.write("a.csv", [["u", "v", "ts", "te", "p"], *rows])
        out = self.ok("--project=", *options, "a.csv")
        self.assertEqual(self.ok("--project=", "-", stdin=out), out)
        return [row[0] for row in parse_csv(out)[1:]]

    def test_the_cells_come_in_the_order_of_the_list(self):
        cells = [("x", "y"), ("x", "z")]
        self.assertEqual(self.names(cells, "--exclusive=u,v"), ["a:x:y#1", "a:x:z#2"])
        self.assertEqual(self.names(cells, "--exclusive=V,1"), ["a:y:x#1", "a:z:x#2"])
        self.assertEqual(self.names(cells, "--exclusive="), ["a#1", "a#2"])

    def test_quotes(self):
        cells = [(cell, "") for cell in ("big dog", "it's", "é", "x#1", "a,b", "[0.5]", "1.5_")]
        self.assertEqual(self.names(cells, "--exclusive=u"),
                         ["'a:big dog'#1", "'a:it''s'#2", "'a:é'#3", "'a:x#1'#4", "'a:a,b'#5",
                          "'a:[0.5]'#6", "a:1.5_#7"])

    def test_two_groups_never_get_one_name(self):
        cells = [("x:y", "z"), ("x", "y:z"), ("x\\", ":z"), ("x\\:", "z"), ("", ":"), (":", "")]
        self.assertEqual(self.names(cells, "--exclusive=u,v"),
                         [r"'a:x\:y:z'#1", r"'a:x:y\:z'#2", r"'a:x\\:\:z'#3", r"'a:x\\\::z'#4",
                          r"'a::\:'#5", r"'a:\::'#6"])
        self.assertEqual(self.names([("y", "")], "--exclusive=u", "--name=n:x\\"),
                         [r"'n\:x\\:y'#1"])

    def test_cells_agree_as_text(self):
        cells = [(cell, "") for cell in ("1", "1.0", "", "NA", "", "NA")]
        options = ["--exclusive=u", "--null=NA"]
        self.assertEqual(self.names(cells, *options),
                         ["a:1#1", "a:1.0#2", "a:#3", "a:NA#4", "a:#5", "a:NA#6"])
        self.assert_chance(1 - 0.875**2 * 0.75**2, "--project=", "--merge", *options, "a.csv")

    def test_time_columns_count_as_they_are_written(self):
        self.write("a.csv", HEAD + "c,dog,0,2,0.5\nc,cat,0,2,0.3\nc,dog,0.0,2,0.5\n")
        self.assertEqual(self.only("--exclusive=clip,ts,te", "--project=", "--pad=1", "a.csv"),
                         ("a:c:0:2#1 | a:c:0:2#2 | a:c:0.0:2#3", "0.9"))

    def test_the_number_is_the_row_s_own(self):
        self.write("a.csv", HEAD + "d,dog,0,1,0.5\nc,cat,0,1,0\n\nc,dog,0,1,0.5\n")
        self.assertEqual(self.only(*BY_CLIP, "--where=clip = 'c'", "a.csv")[0], "a:c#3")

    def test_a_pipe(self):
        self.assertEqual(self.only(*BY_CLIP, WEIGHTED, "-", stdin=CLIP),
                         ("r:c#1[0.5] | r:c#2[0.3] | r:c#3[0.2]", "1"))

    def test_a_made_up_name_must_not_clash(self):
        self.ok(*BY_CLIP, "-o", "earlier.csv", "-", stdin=CLIP)
        args = ["-j", "inner", "-k", "clip", "--r-exclusive=clip", "-", "earlier.csv"]
        self.fails(*args, stdin=CLIP, saying="name")
        self.assertEqual(self.chances("--r-name=t", *args, stdin=CLIP), ["0.5", "0.3", "0.2"])

    def test_two_files_of_one_name_have_groups_of_their_own(self):
        files = self.labels(0.6, name="old/a.csv"), self.labels(0.7, name="new/a.csv")
        self.assertEqual(self.only("-j", "inner", "-k", "clip", "--exclusive=clip", *files),
                         ("r:c#1 & s:c#1", "0.42"))


class Usage(AlternativesTest):
    def setUp(self):
        super().setUp()
        self.write("a.csv", CLIP)

    def test_not_with_an_id(self):
        self.fails(*BY_CLIP, "--id=label", "a.csv", status=2, saying=["exclusive", "id"])
        files = "a.csv", self.write("b.csv", CLIP)
        self.assertEqual(self.rows("-j", "inner", "-k", "label", "--r-exclusive=clip",
                                   "--s-id=label", *files)[0][-4], "a:c#3 & b:car")

    def test_not_with_a_lineage_column(self):
        args = ["--exclusive=k", "--project=k", self.formulas(("u", 0.5), ("v", 0.3))]
        self.fails(*args, status=2, saying=["exclusive", "lineage"])
        self.assertEqual(self.only("--id=none", *args), ("f:x#1 | f:x#2", "0.8"))

    def test_columns(self):
        for column in ("p", "5", "nothing"):
            self.fails(f"--exclusive=clip,{column}", "--project=", "a.csv", status=2,
                       saying="exclusive")

    def test_a_file_that_is_given_twice(self):
        join = ["-j", "inner", "-k", "label", "a.csv", "./a.csv"]
        for options in (["--r-exclusive=clip"], ["--s-exclusive="],
                        ["--r-exclusive=clip", "--s-exclusive=ts"],
                        ["--exclusive=clip", "--s-exclusive=clip,ts"]):
            with self.subTest(options):
                self.fails(*options, *join, status=2, saying="exclusive")
                self.assertEqual(self.chances("--r-name=u", "--s-name=v", *options, *join),
                                 ["0.04", "0.25", "0.09"])
        self.assertEqual(self.chances("--r-exclusive=clip", "--s-exclusive=1", *join),
                         ["0.2", "0.5", "0.3"])

    def test_abbreviations(self):
        explained = self.ok("--explain", *BY_CLIP, "a.csv")
        for start in ("--ex", "--exp"):
            self.assertEqual(self.ok(start, "--exc=clip", "--project=clip", "a.csv"), explained)

    def test_explain(self):
        plain = self.ok("--explain", "--project=clip", "a.csv").splitlines()
        lines = self.ok("--explain", "--exclusive=ts,label", "--project=clip", "a.csv").splitlines()
        self.assertRegex("\n".join(line for line in lines if line not in plain), "'ts'.*'label'")


class Sums(AlternativesTest):
    def none_of_them(self, *options):
        self.write("always.csv", "clip,ts,te\nc,0,1\n")
        return self.chances("-j", "anti", "-k", "clip", *options)

    def test_over_one_is_an_error(self):
        self.write("a.csv", HEAD + "fine,dog,0,1,0.9\nyard,dog,0,1,0.6\nyard,cat,7,8,0.4011\n")
        for options in ([], ["--rejects=bad.csv"], ["--lineage=none"], ["--count"]):
            message = self.fails(*BY_CLIP, *options, "a.csv", saying=["a.csv", "yard"])
            self.assertRegex(message, r"\b3\b")
            self.assertRegex(message, r"\b4\b")

    def test_rows_without_probabilities_are_certain(self):
        self.write("a.csv", "clip,label,ts,te\nyard,dog,0,1\nyard,cat,0,1\n")
        self.fails(*BY_CLIP, "a.csv", saying="yard")
        self.assertEqual(self.only("--exclusive=label", "--project=", "a.csv"),
                         ("a:dog#1 | a:cat#2", "1"))

    def test_a_little_over_one_is_scaled(self):
        for weights, scaled in (
            ((0.5005, 0.5005), ("0.5", "0.5")),
            ((0.3334, 0.3334, 0.3334), ("0.333333333333333",) * 3),
            ((0.6, 0.4004), ("0.599760095961615", "0.400239904038385")),
            ((0.5, "0.500000000004"), ("0.499999999998", "0.500000000002")),
        ):
            with self.subTest(weights):
                lineage = " | ".join(f"a:c#{n}[{p}]" for n, p in enumerate(scaled, 1))
                self.assertEqual(self.only(*BY_CLIP, WEIGHTED, self.labels(*weights)),
                                 (lineage, "1"))
                self.assertEqual(self.none_of_them("--s-exclusive=clip", "always.csv", "a.csv"), [])

    def test_a_scaled_row_has_its_scaled_p_everywhere(self):
        args = ["--exclusive=clip", "--project=label", self.labels(0.3003, 0.7007)]
        for options in ([], ["--lineage=none"], ["--count"], ["--merge"], ["--total"]):
            self.assertEqual(self.chances(*options, *args), ["0.3", "0.7"], options)

    def test_next_to_one_is_one(self):
        for weights in ((0.1,) * 10, (0.7, 0.2, 0.1), (0.5, "0.4999999999995"),
                        (0.5, "0.5000000000005")):
            with self.subTest(weights):
                lineage = " | ".join(f"a:c#{n}[{p}]" for n, p in enumerate(weights, 1))
                self.assertEqual(self.only(*BY_CLIP, WEIGHTED, self.labels(*weights)),
                                 (lineage, "1"))
                for style in ("ascii", "none"):
                    self.assertEqual(self.none_of_them("--s-exclusive=clip", f"--lineage={style}",
                                                       "always.csv", "a.csv"), [])
                self.assertEqual(self.rows("--project=", self.formulas(f"!({lineage})")), [])

    def test_a_little_under_one_leaves_a_chance(self):
        self.labels(0.5, 0.499999)
        (p,) = self.none_of_them("--s-exclusive=clip", "always.csv", "a.csv")
        self.assertAlmostEqual(float(p), 1e-6, delta=1e-15)
        self.labels(0.5, "0.499999999997")
        (p,) = self.none_of_them("--s-exclusive=clip", "always.csv", "a.csv")
        self.assertAlmostEqual(float(p), 3e-12, delta=1e-15)

    def test_rows_that_are_left_out_count(self):
        for row, options in (
            ("cat,5,6", ["--where=label = 'dog'"]),
            ("cat,5,6", ["--where=ts < 5"]),
            ("cat,soon,6", ["--where=label = 'dog'"]),
            ("cat,5,6", ["--during=0,2"]),
            ("cat,5,6", ["--pad=0,-1"]),
            ("cat,5,5", ["--half-open"]),
            ("cat,0,6", ["--until-next=clip"]),
            ("cat,soon,6", ["--rejects=bad.csv"]),
        ):
            with self.subTest(options):
                args = [*BY_CLIP, *options, "a.csv"]
                self.write("a.csv", HEAD + f"yard,{row},0.6\nyard,dog,0,2,0.5\n")
                result = self.tpjoin(*args)
                self.assertEqual((result.status, result.out), (1, ""))
                self.assertIn("yard", result.err.splitlines()[-1])
                self.write("a.csv", HEAD + f"yard,{row},0.5005\nyard,dog,0,2,0.5005\n")
                self.assertRegex(self.tpjoin(*args).out, r"p\nyard,a:yard#2,0,\d?,0.5\n\Z")

    def test_a_bad_p_matters_only_in_a_group_that_is_needed(self):
        args = [*BY_CLIP, "--where=label = 'dog'", "a.csv"]
        for rows, line in ((["c,dog,0,1,0.5\n", "{},cat,0,1,n/a\n"], 3),
                           (["{},cat,0,1,n/a\n", "c,dog,0,1,0.5\n"], 2)):
            self.write("a.csv", HEAD + "".join(rows).format("d"))
            self.assertEqual(self.chances(*args), ["0.5"])
            self.write("a.csv", HEAD + "".join(rows).format("c"))
            self.fails(*args, saying=[f"a.csv:{line}:", "n/a"])

    def test_rejects(self):
        self.write("a.csv", HEAD + "c,dog,0,1,0.5\nc,cat,0,1,lots\nc,owl,0\nc,fox,1,0,0.1\n"
                   "c,wolf,0,1,0.3\n")
        out = self.warns(*BY_CLIP, "--rejects=bad.csv", "a.csv", saying="3 bad rows")
        self.assertEqual(out.splitlines()[1:], ["c,a:c#1 | a:c#5,0,1,0.8"])
        self.assertEqual([(row[1], row[3]) for row in parse_csv(self.read("bad.csv"))[1:]],
                         [("3", "c,cat,0,1,lots"), ("4", "c,owl,0"), ("5", "c,fox,1,0,0.1")])

    def test_until_next_warns_where_it_drops_alternatives(self):
        self.write("a.csv", "who,room,ts,p\nann,lab,0,0.25\nann,hall,0,0.5\nann,lab,5,0.125\n")
        args = ["--project=who", "--until-next=who", "a.csv"]
        for columns in ("who", "who,ts", "ts", ""):
            out = self.warns(f"--exclusive={columns}", *args, saying=["warning", "until-next"])
            self.assertEqual([row[2:] for row in parse_csv(out)[1:]],
                             [["0", "5", "0.5"], ["5", "", "0.125"]])
        self.assertEqual(self.chances("--exclusive=who,room", *args), ["0.5", "0.125"])
        self.assertEqual(self.chances("--exclusive=who", "--project=who", "--until-next=who,room",
                                      "a.csv"), ["0.75", "0.625"])


class Lineage(AlternativesTest):
    def solved(self, *rows):
        return self.only("--project=", self.formulas(*rows))

    def test_tags(self):
        for tag, printed in (("2", "2"), ("01", "01"), ("dog", "dog"), ("'dog'", "dog"),
                             ("a:b.c", "a:b.c"), ("'big dog'", "'big dog'"), ("'1#2'", "'1#2'"),
                             ("'it''s'", "'it''s'")):
            self.assertEqual(self.solved(f"x#1[0.5] | 'x'#{tag}[0.3]"),
                             (f"x#1 | x#{printed}", "0.8"))

    def test_quotes_make_no_other_variable(self):
        self.assertEqual(self.solved(("x#1", 0.5), ("'x'#'1'", 0.5)), ("x#1", "0.5"))

    def test_what_only_resembles_an_alternative(self):
        for first, second in (("'x#1'", "'x#2'"), ("'x#1'", "x#1"), ("'x#1'", "x#2"), ("x", "x#1"),
                              ("x#1", "X#2"), ("x#1", "x1#2"), ("'x#1'#2", "x#'1#2'")):
            with self.subTest(first=first, second=second):
                expected = (f"{first} | {second}", "0.88")
                self.assertEqual(self.solved(f"{first}[0.6] | {second}[0.7]"), expected)
                self.assertEqual(self.solved((first, 0.6), (second, 0.7)), expected)

    def test_faulty_tags(self):
        for text in ("x#", "x#''", "#1", "x#1#2", "x #1", "x# 1", "x##1", "x#[0.5]", "x[0.5]#1",
                     "(x)#1", "x#'1", "x#!1"):
            with self.subTest(text):
                self.fails("--project=", self.formulas(("v", 0.5), (text, 0.5)), saying="f.csv:3:")

    def test_logic(self):
        weights = {"u": "x#1[0.5]", "v": "x#2[0.3]", "w": "x#3[0.2]", "z": "y[0.5]"}
        for text, p in (("u & v", "0"), ("!(u & v)", "1"), ("u & !v", "0.5"), ("!u & !v", "0.2"),
                        ("!u | !v", "1"), ("u | v | w", "1"), ("!u & !v & !w", "0"),
                        ("(u | v) & (v | w)", "0.3"), ("u & z | v & !z", "0.4"),
                        ("(u | z) & (v | z)", "0.5"), ("u | u | v", "0.8")):
            name = self.formulas(text.translate(str.maketrans(weights)))
            self.assertEqual(self.chances("--project=", name), [p] * (p != "0"), text)

    def test_weights_that_add_up_to_too_much(self):
        for rows in (["yard#1[0.6] | yard#2[0.5]"], ["yard#1[0.6]", "yard#2[0.5]"],
                     [("yard#1", 0.6), ("yard#2", 0.4011)],
                     ["yard#1[0.6] & u[0.1]", "yard#2[0.5] & v[0.1]"]):
            for options in ([], ["--lineage=none"], ["--at-least=2"], ["--count"], ["--merge"]):
                with self.subTest(rows=rows, options=options):
                    self.stops("--project=", *options, self.formulas(*rows), saying="yard")
        files = self.formulas(("yard#1", 0.6)), self.formulas(("yard#2", 0.5), name="g.csv")
        for kind in ("inner", "anti"):
            self.stops("-j", kind, "-k", "k", *files, saying="yard")

    def test_only_the_alternatives_that_meet_are_added_up(self):
        self.write("f.csv", "lineage,ts,te,p\nx#1,0,1,0.6\nx#2,1,2,0.5\n")
        self.assertEqual(self.chances("--project=", "f.csv"), ["0.6", "0.5"])

    def test_weights_a_little_over_one_are_scaled(self):
        self.assertEqual(self.solved("x#1[0.3003] & !x#2[0.7007]")[1], "0.3")
        self.assertEqual(self.solved(("x#1", 0.3003), ("x#2", 0.7007))[1], "1")
        self.assertEqual(self.solved("x#1[0.3003] & u[0.5]", "x#2[0.7007] & v[0.1]")[1], "0.22")

    def test_an_alternative_with_two_probabilities(self):
        self.stops("--project=", self.formulas(("x#1", 0.25), ("x#1", 0.5)),
                   saying=["x#1", "0.25", "0.5"])

    def test_rows_that_exclude_each_other_need_no_weights(self):
        for rows in ([("x#1 & u", 0.25), ("x#2 & v", 0.125)],
                     [("x#1 & u", 0.25), ("x#2 & u", 0.125)],
                     [("x#1 & u", 0.125), ("x#2 & !v", 0.125), ("x#3", 0.125)]):
            self.assertEqual(self.solved(*rows)[1], "0.375")
            self.assertEqual(self.rows("--project=", "--at-least=2", "f.csv"), [])

    def test_other_rows_of_one_group_do(self):
        for rows in ([("x#1 | u", 0.5), ("x#2 & v", 0.125)],
                     [("x#1 & u", 0.25), ("!x#2 & v", 0.25)]):
            self.stops("--project=", self.formulas(*rows), saying=WEIGHTED)


class Check(AlternativesTest):
    def findings(self, *args):
        result = self.tpjoin("--check", *args)
        self.assertEqual(result.status, 1, result.out + result.err)
        return result.out, result.err

    def lines_with(self, text, *words):
        return [sum(word in line for line in text.splitlines()) for word in words]

    def test_sound_groups(self):
        self.write("a.csv", CLIP + "d,dog,0,1,0.5005\nd,cat,0,1,0.5\n")
        self.ok("--exclusive=clip", "--project=clip,label", WEIGHTED, "-o", "out.csv", "a.csv")
        self.assertEqual(self.ok("--check", "--exclusive=clip", "a.csv"),
                         "a.csv: 5 rows from 0 to 1\n")
        self.assertEqual(self.ok("--check", "out.csv", "out.csv"),
                         "out.csv: 5 rows from 0 to 1\n" * 2)

    def test_it_lists_each_group_and_goes_on(self):
        rows = [f"{clip},{label},0,1,{p}\n" for label in ("dog", "cat", "owl")
                for clip, p in (("yard", 0.6), ("porch", 0.25), ("attic", 0.4))]
        self.write("a.csv", HEAD + "".join(rows) + "shed,dog,soon,1,0.5\n")
        out, err = self.findings("--exclusive=clip", "a.csv")
        self.assertEqual(self.lines_with(out, "yard", "porch", "attic", "'soon'"), [1, 0, 1, 1])
        self.assertIn("a.csv: 10 rows", out)
        self.assertIn("3 faults", err)

    def test_it_adds_up_a_group_over_all_files(self):
        files = [self.formulas(("yard#1", 0.6)),
                 self.formulas("yard#1[0.6] & porch#1[0.5]", name="g.csv"),
                 self.formulas("yard#2[0.5] | porch#2[0.5]", name="h.csv")]
        self.ok("--check", *files[:2])
        out, err = self.findings(*files)
        self.assertEqual(self.lines_with(out, "yard", "porch"), [1, 0])
        self.assertIn("1 fault", err)

    def test_it_adds_up_alternatives_that_never_meet(self):
        self.write("f.csv", "lineage,ts,te,p\nyard#1,0,1,0.6\nyard#2,1,2,0.5\n")
        self.assertIn("yard", self.findings("f.csv")[0])
        self.write("f.csv", "lineage,ts,te,p\n'yard#1',0,1,0.6\nyard#2,1,2,0.5\nyard,2,3,0.6\n")
        self.ok("--check", "f.csv")


class AThousandClasses(AlternativesTest):
    """Both classifiers leave a tenth for none of the classes."""

    def setUp(self):
        super().setUp()
        self.a, self.b = self.classifier("a.csv", 1), self.classifier("b.csv", 2)

    def classifier(self, name, seed):
        cuts = [0, *sorted(random.Random(seed).sample(range(1, 900_000), 999)), 900_000]
        weights = [(high - low) / 10**6 for low, high in itertools.pairwise(cuts)]
        self.labels(*weights, name=name)
        return weights

    def joined(self, *args):
        return self.ok(WEIGHTED, *args)

    def test_projection(self):
        for options in ([], ["--lineage=none"], ["--count"], ["--merge"], ["--at-least=1"]):
            self.assertEqual(self.chances(*BY_CLIP, *options, "a.csv"), ["0.9"])
        stored = self.joined(*BY_CLIP, "a.csv")
        self.assertEqual(self.chances("--project=", "-", stdin=stored), ["0.9"])

    def test_all_of_them_are_certain(self):
        self.labels(*[0.001] * 1000)
        self.assertEqual(self.chances(*BY_CLIP, "a.csv"), ["1"])
        self.assertEqual(self.rows("-j", "anti", "-k", "clip", "--s-exclusive=clip",
                                   "b.csv", "a.csv"), [])

    def test_a_table_of_kinds(self):
        sure = [(1, 0.5, 1, 0.9, 0.25)[n % 5] for n in range(1000)]
        rows = [[f"l{n + 1}", f"kind{n % 3}", p] for n, p in enumerate(sure)]
        self.write("kinds.csv", [["label", "kind", "p"], *rows])
        joined = self.joined("-j", "inner", "-k", "label", "--r-exclusive=clip", "--s-always",
                             "a.csv", "kinds.csv")
        chances = self.chances("--project=kind", "-", stdin=joined)
        for kind, p in zip(range(3), chances, strict=True):
            exact = sum(self.a[n] * sure[n] for n in range(kind, 1000, 3))
            self.assertAlmostEqual(float(p), exact, 10)

    def test_two_classifiers_agree(self):
        joined = self.joined("-j", "inner", "-k", "label", "--exclusive=clip", "a.csv", "b.csv")
        agree = sum(p * q for p, q in zip(self.a, self.b))
        self.assert_chance(agree, "--project=", "-", stdin=joined)
        self.assertEqual(self.rows("--project=", "--at-least=2", "-", stdin=joined), [])

    def test_two_classifiers_disagree(self):
        joined = self.joined("-j", "anti", "-k", "label", "--exclusive=clip", "a.csv", "b.csv")
        differ = sum(p * (1 - q) for p, q in zip(self.a, self.b))
        self.assert_chance(differ, "--project=", "-", stdin=joined)

    def test_none_of_them(self):
        self.write("clips.csv", "clip,ts,te,p\nc,0,1,0.5\n")
        for options in ([], ["--lineage=none"], ["--whole"], ["--whole", "--lineage=none"]):
            self.assert_chance(0.05, "-j", "anti", "-k", "clip", "--s-exclusive=clip", *options,
                               "clips.csv", "a.csv")

    def test_each_implies_that_the_others_are_false(self):
        chances = self.chances("-j", "anti", "-k", "clip", "-e", "r.label <> s.label",
                               "--r-where=label LIKE '%7'", "--exclusive=clip", "a.csv", "a.csv")
        self.assertEqual([float(p) for p in chances], self.a[6::10])

    def test_at_least(self):
        rows = [[clip, 0, 1, p] for p in self.a for clip in "cde"]
        self.write("three.csv", [["clip", "ts", "te", "p"], *rows])
        args = ["--exclusive=clip", "--project=", "three.csv"]
        for least, p in ((1, 0.999), (2, 0.972), (3, 0.729)):
            self.assert_chance(p, f"--at-least={least}", *args)
        self.assertEqual(self.rows("--at-least=4", *args), [])


class ManyGroups(AlternativesTest):
    def chain(self, length):
        """Writes a row for each two neighbouring groups that take one value. Returns the chances
        that none, one and two of the rows are true."""
        rng = random.Random(length)
        groups = [[rng.randint(10, 50) / 1000 for _ in range(3)] for _ in range(length)]
        for group in groups[::7]:
            group.append(round(1 - sum(group), 3))
        rows = [f"g{n}#{value}[{p}] & g{n + 1}#{value}[{q}]"
                for n, pair in enumerate(itertools.pairwise(groups))
                for value, (p, q) in enumerate(zip(*pair))]
        self.formulas(*rng.sample(rows, len(rows)))

        reach = {(None, 0): 1}  # by the latest group's value, and the number of true rows
        for group in groups:
            after = {}
            for (last, count), chance in reach.items():
                for value, p in [*enumerate(group), (None, max(0, 1 - sum(group)))]:
                    state = value, min(3, count + (value is not None and value == last))
                    after[state] = after.get(state, 0) + chance * p
            reach = after
        return [sum(p for (_, count), p in reach.items() if count == n) for n in range(3)]

    def test_a_chain(self):
        for length in (5, 300, 700):
            exactly = self.chain(length)
            self.assert_chance(1 - exactly[0], "--project=", "f.csv")
            for least in (2, 3):
                self.assert_chance(1 - sum(exactly[:least]), "--project=", f"--at-least={least}",
                                   "f.csv")

    def test_shared_birthdays_can_be_approximated(self):
        """Of ten people, in a year of 50 days. With independent days, 0.62 would be 0.56."""
        self.formulas(*(f"p{a}#{day}[0.02] & p{b}#{day}[0.02]"
                        for a, b in itertools.combinations(range(10), 2) for day in range(50)))
        self.stops("--project=", "f.csv", saying="--approx")
        no_pair, one_pair = math.perm(50, 10) / 50**10, 45 * math.perm(50, 9) / 50**10
        for options, exact in (([], 1 - no_pair), (["--at-least=2"], 1 - no_pair - one_pair)):
            args = ["--project=", "--approx=0.02", *options, "f.csv"]
            (p,) = self.chances("--parallel=1", *args)
            self.assertAlmostEqual(float(p), exact, delta=0.02)
            self.assertEqual(self.chances("--parallel=3", *args), [p])

    def scattered(self, count):
        """Groups whose rows lie all over a file. Returns the chance of each label at each time."""
        rng = random.Random(count)
        rows = [[f"clip {n}", label, n % 50, n % 50 + 1, p * (1.0005 if n % 3 else 1)]
                for n in range(count // 4)
                for label, p in zip(rng.choices("uvw", k=4), (0.001, 0.002, 0.003))]
        rows += [[f"clip {n}", "rest", n % 50, n % 50 + 1, 0.994 * (1.0005 if n % 3 else 1)]
                 for n in range(count // 4)]
        rng.shuffle(rows)
        self.write("a.csv", [HEAD.strip().split(","), *rows])
        sums = {}
        for clip, label, ts, _, p in rows:
            clips = sums.setdefault((label, ts), {})
            clips[clip] = clips.get(clip, 0) + round(p, 3)
        return {place: 1 - math.prod(1 - p for p in clips.values())
                for place, clips in sums.items()}

    def test_spilling_and_threads_change_no_byte(self):
        expected = self.scattered(by_variant(40_000, 10_000))
        args = ["--exclusive=clip", "--project=label", WEIGHTED, "--precision=17"]
        out = self.ok("--parallel=1", *args, "a.csv")
        got = {(row[0], int(row[2])): float(row[4]) for row in parse_csv(out)[1:]}
        self.assertEqual(got.keys(), expected.keys())
        for place, p in got.items():
            self.assertAlmostEqual(p, expected[place], 10)
        for options in (["-S64K", "--parallel=1"], ["-S64K", "--parallel=3"], ["--parallel=4"]):
            result = self.tpjoin(*options, "--stats=json", "--name=a", *args, "-",
                                 stdin=self.read("a.csv"))
            self.assertTrue(result.out == out, options)
            self.assertEqual(json.loads(result.err)["runs"] > 2, "-S64K" in options)

    def test_the_first_faulty_group_is_the_same_in_every_run(self):
        self.scattered(10_000)
        extra = "".join(f"clip {n},u,0,1,0.5\n" for n in range(100, 2000, 77))
        self.write("a.csv", self.read("a.csv") + extra)
        messages = {self.fails(*BY_CLIP, *options, "a.csv", saying="clip ")
                    for options in (["--parallel=1"], ["-S64K", "--parallel=3"], ["--parallel=4"])}
        self.assertEqual(len(messages), 1, messages)

    def test_a_shard_knows_the_rows_of_the_others(self):
        self.scattered(400)
        self.write("b.csv", "label,ts,te,p\n" + "".join(f"{x},0,50,0.5\n" for x in "uvw"))
        join = ["-j", "left", "-k", "label", "--r-exclusive=clip", WEIGHTED, "a.csv", "b.csv"]
        for args in (["--exclusive=clip", "--project=label", WEIGHTED, "a.csv"], join,
                     ["--shard-by=row", *join]):
            parts = [self.rows(f"--shard={n}/3", *args) for n in (1, 2, 3)]
            whole = self.rows(*(word for word in args if "shard" not in word))
            self.assertCountEqual(sum(parts, []), whole)
        self.write("a.csv", self.read("a.csv") + "clip 7,z,0,1,0.1\n")
        for n in (1, 2, 3):
            self.fails(f"--shard={n}/3", *join, saying="clip 7")
