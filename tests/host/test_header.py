"""What a generated header refuses to compile, and the programs that it has to cope with."""

import re
import shlex
import unittest

from harness import CHECKOUT, Scratch

PROTOCOL = """
Request ::= add(Integer) ; read(Integer?).
Other ::= other(Integer) ; more.
Colour ::= red ; green.
Ticks ::= [Integer | Ticks].
procedure serve(Stream(Request)?, Other?, Colour?, Ticks?, Integer).
serve(_, _, _, _, 0).
"""

PREAMBLE = """#include "app.hpp"
#define CASE(name) void name(glp::Engine& engine, glp::Writer<std::int64_t> writer, \\
    glp::Reader<std::int64_t> reader, glp::StreamWriter<app::Request> requests, \\
    glp::Stream<app::Request> input, glp::Writer<glp::EndlessStream<std::int64_t>> ticks, \\
    glp::EndlessStream<std::int64_t> tocks, app::Read read)
using std::move;
"""

# Each mistake beside its repair, which shows that it is refused for the reason that is meant.
MISTAKES = [
    ("reader.set(1);", "writer.set(1);"),
    ("writer.get();", "reader.get();"),
    ("auto copy = writer;", "auto copy = move(writer);"),
    ("auto copy = reader;", "auto copy = move(reader);"),
    ("auto copy = requests;", "auto copy = move(requests);"),
    ("auto copy = read;", "auto copy = move(read);"),
    ("requests.send(read);", "requests.send(move(read));"),
    ("input.send(app::Add{1});", "requests.send(app::Add{1});"),
    ("requests.send(app::Other1{1});", "requests.send(app::Request::Add{1});"),
    ("requests.send(1);", "requests.send(app::Add{1});"),
    ("requests.send(app::Read{move(reader)});", "requests.send(app::Read{move(writer)});"),
    ("requests.send(app::Read{1});", "requests.send(app::Add{1});"),
    ("writer.set(1.5);", "writer.set(1);"),
    ("writer.set(\"one\");", "writer.set(1);"),
    ("ticks.close();", "requests.close();"),
    *((f"app::serve(engine, {wrong});",
       "app::serve(engine, move(input), app::More{}, app::Colour::Red, move(tocks), move(writer));")
      for wrong in ("move(requests), app::More{}, app::Colour::Red, move(tocks), move(writer)",
                    "move(input), app::Add{1}, app::Colour::Red, move(tocks), move(writer)",
                    "move(input), app::More{}, 0, move(tocks), move(writer)",
                    "move(input), app::More{}, app::Colour::Red, move(tocks), move(reader)")),
]

C_HEADERS = "".join(f"#include <{name}.h>\n" for name in (
    "assert complex errno inttypes math netdb setjmp signal stdarg stdio stdlib termios unistd "
    "arpa/inet sys/param sys/stat sys/sysmacros").split())

AWKWARD = """
Ring ::= Stream(Ring).
Line ::= ch(Stream(Line), Stream(Line)?).
Back ::= Stream(Back)?.
Same(X) ::= X.
Turned(X) ::= X?.
Phantom(X) ::= one ; two.
Ever ::= next(Integer, Ever).
Even ::= zero ; succ(Odd).
Odd ::= succ(Even).
Rose(Variant) ::= rose(Variant, List(Rose(Variant))).
Knot ::= tied(Rose(Knot)) ; loose.
OneOf ::= variant ; one_of(OneOf) ; '' ; '\\\\' ; 'é' ; '??/' ; tick() ; std ; 'Knot'.
Keep(Symbol, Keep) ::= keep(Symbol, Keep) ; symbol.
Ends ::= List(Integer) \\ List(Integer)?.
procedure engine(Ring?, Line?, Back, Same(Integer)?, Turned(Real), Phantom(String)?, Ever?, Even?).
engine(_, _, _, _, _, _, _, _).
procedure(Engine) arg1(Knot?, OneOf?, Keep(Engine, Real)?, Ends?, Module?, OpenStream(Engine)?).
arg1(_, _, _, _, _, _).
procedure(X) first(Stream(X)?, Integer).
first([N|_], M?) :- M := N? + 1.
first([], 0).
procedure '0 */'(Integer).
'0 */'(N?) :- first_of([2], N).
procedure first_of(Stream(Integer)?, Integer).
first_of(Ns, N?) :- first(Ns?, N).
"""


class Header(Scratch):
    def translate(self, source, name="app"):
        self.glp2cpp(source, "-o", "app.cpp", "--header", f"{name}.hpp")

    def compile(self, text, compiler="g++", status=0, flags=()):
        self.write("host.cpp", text)
        words = shlex.split(self.glp2cpp("--cxxflags").stdout)
        return self.call(compiler, *words, *flags, "-fsyntax-only", "host.cpp", status=status).stderr

    def test_mistakes_do_not_compile(self):
        self.translate(self.write("app.glp", PROTOCOL))
        lines = [line for pair in MISTAKES for line in pair]
        cases = "".join(f"CASE(f{index}) {{ {line} }}\n" for index, line in enumerate(lines))
        errors = self.compile(PREAMBLE + cases, status=1)
        first = PREAMBLE.count("\n") + 1
        refused = {int(line) - first for line in re.findall(r"host\.cpp:(\d+):\d+: error", errors)}
        self.assertEqual(refused, set(range(0, len(lines), 2)), errors)

    def test_another_version_of_the_runtime_is_refused(self):
        self.translate(self.write("app.glp", PROTOCOL))
        self.write("old/glp/glp.hpp", "#define GLP_HOST_INTERFACE 0\n")
        result = self.call("g++", "-E", "-Iold", f"-I{CHECKOUT}/rt/include", "app.hpp", status=1)
        self.assertIn("generated for another version of the GLP runtime", result.stderr)

    def test_any_type_and_any_name_compiles(self):
        self.write("c.cpp", C_HEADERS)
        macros = re.findall(r"#define ([A-Za-z]\w*)", self.call("g++", "-dM", "-E", "c.cpp").stdout)
        words = [name for name in macros if name[0].islower()] + ["class", "co_await", "std", "glp"]
        constants = " ; ".join(f"'{name}'" for name in macros)
        self.translate(self.write("awkward.glp", AWKWARD), "awkward")
        self.translate(self.write("time.glp", f"NULL ::= {constants}.\n" + "".join(
            f"procedure {word}(Integer).\n{word}(0).\n" for word in words)
            + "procedure all(NULL?).\nall(_).\n"), "names")
        self.translate(CHECKOUT / "samples/social_graph", "social")
        text = C_HEADERS + "".join(f'#include "{name}.hpp"\n' for name in ("awkward", "names", "social"))
        text += "static_assert(time_::Null::Eof != time_::Null::Null);\n"
        text += "auto* instance = awkward::arg1<double>;\n"
        for compiler in ("g++", "clang++"):
            self.compile(text, compiler, flags=["-Wall", "-Wextra", "-Wpedantic", "-Werror"])

    def test_types_of_one_name_in_two_modules_stay_apart(self):
        self.write("app/self.glp", "imported procedure a#make(a#Item).\nimported procedure b#make(b#Item).\n"
                   "exported procedure both(a#Item, b#Item).\nboth(A?, B?) :- a # make(A), b # make(B).\n")
        self.write("app/a.glp", "Item ::= item(Integer).\nexported procedure make(Item).\nmake(item(1)).\n")
        self.write("app/b.glp", "Item ::= item(Real).\nexported procedure make(Item).\nmake(item(1.0)).\n")
        self.translate("app/")
        self.assertRegex(self.read("app.hpp"), r"(?s)namespace app .*struct AItem \{\s+std::int64_t arg1;"
                                               r".*struct BItem \{\s+double arg1;")


if __name__ == "__main__":
    unittest.main()
