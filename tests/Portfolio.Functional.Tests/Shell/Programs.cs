using System.IO.Compression;
using System.Text;

namespace Portfolio.Functional.Tests;

/// <summary>MPS and LP files, against optima worked by hand.</summary>
public class Programs : Sandbox
{
    // Minimises 5a + 3b + 4c, where a + b + c is at least 2.
    private const string Mps =
        "NAME t\nROWS\n N z\n G r\nCOLUMNS\n m 'MARKER' 'INTORG'\n a z 5 r 1\n b z 3 r 1\n c z 4 r 1\n m 'MARKER' 'INTEND'\nRHS\n s r 2\nENDATA\n";

    [Theory]
    [InlineData("NAME", "NAME", 7)]
    [InlineData("ROWS", "OBJSENSE\n MAX\nROWS", 12)]
    [InlineData("ROWS", "OBJSENSE MAXIMIZE\nROWS", 12)]
    [InlineData("NAME", "*SENSE:Maximize\nNAME", 12)]
    [InlineData("ENDATA", "RANGES\n s r 0.5\nOBJSENSE\nMAX\nENDATA", 9)]
    [InlineData("s r 2", "r 2 z -10", 17)]
    [InlineData("ENDATA", "BOUNDS\n UP s a 1\n BV s b\n FX s c 0\nENDATA", 8)]
    [InlineData("ENDATA", "BOUNDS\n LO a 1\n UI a 1\nENDATA", 8)]
    [InlineData("RHS\n s r 2", " y r 1\nRHS\n s r 2.25\nBOUNDS\n UP s y 1.3", 3)]
    [InlineData("\n", "\r\n", 7)]
    [InlineData("ENDATA", "BOUNDS\n UP s b 4\nENDATA", 6)]
    [InlineData("INTORG", "INTEND", 6)]
    [InlineData("NAME t", "OBJSENSE\n MAX\nNAME t", 12)]
    [InlineData(" s r 2", "    *RHS* r 2\n  * s r 3\n  *not data", 7)]
    [InlineData("RHS", " d r 0 $ empty column\nRHS", 7)]
    [InlineData("r 1\n b z 3 r 1\n c z 4 r 1", "r 0.6666666666\n b z 3 r 0.6666666666\n c z 4 r 0.6666666666", 12)]
    [InlineData("COLUMNS", " E one\nCOLUMNS\n k z 100 one 1\nRHS\n s one 1\nCOLUMNS", 107)]
    [InlineData(" N z\n G r\nCOLUMNS", " N z\n G r\n\n   \nCOLUMNS", 7)]
    public void Each_section_is_honoured(string old, string replacement, double optimum) =>
        Assert.Equal(
            optimum,
            Run($"solve program {Write("x.mps", Mps.Replace(old, replacement))} -k 1 --json").Mean,
            1e-9
        );

    [Theory]
    [InlineData("max\n 3x+2y\nst\n x+y<=4\n x+3y<=6\n x<=3\nend", 11)]
    [InlineData(
        "\\* from\na tool *\\\nMINIMIZE\nobj: 2 x[1,a] - y + 5\nSubject To:\nc: -1 <= x[1,a] - y <= 1\nBounds\n y <= 2.5\n x[1,a] free\nGeneral\n y\nsemi-continuous\nSOS\nEnd",
        3
    )]
    [InlineData("Maximize\n max + 2 bin\nSubject To\n max + bin <= 1.5e0\nBinary\n max bin\nEnd\n[junk", 2)]
    [InlineData("max\n x + y\nst\n a: x <= 9\nend: x + y <= 1\nend", 1)]
    [InlineData("max\n x + gen + y\nst\n x + gen + y <= 9\nbinaries\nx\ngen\ny\nend", 3)]
    [InlineData("min\n x\n\\* constant term = 100 *\\\nst\n x >= 1\nend", 101)]
    [InlineData("max: x + y\ns.t.\n a: x + x =< 3\nBounds\n -inf <= y <= -2\nEnd", -0.5)]
    public void An_LP_file_is_read_as_people_write_it(string text, double optimum) =>
        Assert.Equal(optimum, Run($"solve program {Write("x.lp", text)} -k 1 --json").Mean, 1e-9);

    [Theory]
    [InlineData("min\n x\nst\n c: x >= y\nend", "line 4: a number, with every variable on the left")]
    [InlineData("min\n x\nst\n c: x >= 2 y\nend", "line 4: the row 'c' goes on")]
    [InlineData("min\n x + [ x ^ 2 ]\nend", "line 2: quadratic")]
    [InlineData("min\n x\nst\n b = 1 -> x >= 1\nend", "line 4: indicator")]
    [InlineData("min\n x\nst\n x >= 1\nsemis\n x\nend", "line 5: the section 'semis'")]
    [InlineData("Minimize multi-objectives\n a: Priority=2\n x\nend", "several objectives")]
    [InlineData("max: 3x + 2y;\n", "lp_solve")]
    [InlineData("/* profit */\nmax: 3x;\n", "lp_solve")]
    [InlineData("// profit\nmax: 3x;\n", "lp_solve")]
    [InlineData("max\n x\nst\n one: S2:: x:1 y:2\nend", "line 4: special ordered sets")]
    [InlineData("max\n x\nst\n x <= 1\nSOS\n one: S1:: x:1 y:2\nend", "special ordered sets")]
    [InlineData("max\r\n x\r\n\r\nst\r\n x <= 1\r\n", "line 5: the file ends before End")]
    [InlineData("\n \n", "the file is empty")]
    public void A_fault_in_an_LP_file_is_named(string text, string message) =>
        Assert.Contains(message, Run($"solve program {Write("x.lp", text)} -k 1").Error);

    [Theory]
    [InlineData("", "", 7, "minimised, as is the custom")]
    [InlineData("", "--maximize", 12, "maximised, as asked")]
    [InlineData("OBJSENSE\n MAX\n", "", 12, "maximised, as its OBJSENSE says")]
    [InlineData("OBJSENSE\n MAX\n", "--minimize", 7, "minimised as asked, although its OBJSENSE")]
    public void The_sense_is_always_explained(string opening, string flag, double optimum, string notice)
    {
        var ran = Run($"solve program {Write("x.mps", opening + Mps)} {flag} -k 1 --json --out saved.json");
        Assert.Equal(optimum, ran.Mean);
        Assert.Contains(notice, ran.Error);
        Assert.Equal(optimum, Run("evaluate program x.mps --portfolio saved.json --json").Mean);
    }

    // Either route carries all 2.5 units, so the best in each scenario costs 2.5 × 1, and the spare capacity costs nothing.
    [Theory]
    [InlineData("saved.json")]
    [InlineData("saved.csv")]
    public void Amounts_are_saved_and_read_again(string saved)
    {
        Write("x.lp", "min\n 2 a + 0 b\nst\n a + b = 2.5\n a + spare = 4\nend");
        var problem = $"program x.lp --scenarios {Write("s.csv", "a,b\n1,3\n5,1\n")} --json";
        var solved = Run($"solve {problem} -k 2 --folds 0 --out {saved}");
        Assert.Equal(2.5, solved.Mean, 1e-9);
        Assert.Equal(
            [
                ["b"],
                ["a"],
            ],
            solved.Solutions
        );
        Assert.Equal(
            """[{"b":2.5,"spare":4},{"a":2.5,"spare":1.5}]""",
            string.Concat(solved.Json.GetProperty("amounts").GetRawText().Split())
        );
        Assert.Equal(2.5, Run($"evaluate {problem} --portfolio {saved}").Mean, 1e-9);
        Assert.Equal(2.5, Run($"solve {problem} -k 2 --folds 0 --keep {saved}").Mean, 1e-9);
        var picked = Run($"pick --portfolio {saved} --values {Write("v.csv", "id,value\na,2\nb,4\n")} --json");
        Assert.Equal(5, picked.Json.GetProperty("ranking")[0].GetProperty("score").GetDouble());
        Assert.Contains(
            "infeasible",
            Run($"evaluate {problem} --portfolio {Write("p.csv", "solution,id,amount\n1,a,2\n")}").Error
        );
    }

    [Fact]
    public void A_scenario_whose_program_is_unbounded_costs_only_the_bound()
    {
        Write("x.lp", "min\n a + b\nst\n a + b >= 1\nend");
        var solved = Run(
            $"solve program x.lp --scenarios {Write("s.csv", "a,b\n-1,3\n5,1\n")} -k 2 --folds 0 --effort quick --json"
        );
        Assert.Equal(0, solved.Mean, 1e-9);
        Assert.False(solved.Json.TryGetProperty("bound", out _));
    }

    // The relaxation takes 1.5 of the cheaper variable, which costs 1 in either scenario.
    [Fact]
    public void A_stopped_solve_still_has_the_relaxations_bound()
    {
        var text = "min\n a + b + 9 c\nst\n a + b + c >= 1.5\nbounds\n a <= 3\n b <= 3\ngeneral\n a b\nend";
        var program = OrTools.IntegerProgram.Read(new MemoryStream(Encoding.ASCII.GetBytes(text)), "x").Ok();
        var costs = Distribution
            .Scenarios(
                ["a", "b", "c"],
                [
                    [1, 3, 9],
                    [5, 1, 9],
                ]
            )
            .Ok();
        var problem = Problem.Create(program.Family, costs, program.Objective).Ok();
        var stopped = Solver.Solve(problem, 2, new(1), null, new(canceled: true)).Ok();
        Assert.Equal(new Bound(1.5, "relaxation"), stopped.Bound);
    }

    [Fact]
    public void A_fixed_file_may_be_gzipped_and_have_spaces_in_its_names()
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionMode.Compress))
            zip.Write(
                Encoding.ASCII.GetBytes(
                    "NAME\nROWS\n N  all cost\nCOLUMNS\n    my var    all cost            -2\nBOUNDS\n BV set       my var\nENDATA\n"
                )
            );
        Assert.Equal(["my var"], Run("solve program - -k 1 --json", packed.ToArray()).Solutions.Single());
    }

    [Theory]
    [InlineData("b z 3", "b z three", 2, "line 8: 'three' is not a number")]
    [InlineData("c z 4 r", "c z 4 q", 2, "line 9: there is no row 'q'")]
    [InlineData("ENDATA", "", 2, "cut short")]
    [InlineData("ENDATA", "SOS\nENDATA", 2, "special ordered sets")]
    [InlineData("s r 2", "s r 4", 3, "has no solution")]
    [InlineData(" N z", " N z 2 1 0 0\n N y 1 1 0 0", 2, "line 4: 'y' is a second objective")]
    [InlineData("ENDATA", "BOUNDS\n PL s a\nOBJSENSE\n MAX\nENDATA", 2, "unbounded")]
    public void A_fault_is_named(string old, string replacement, int status, string message)
    {
        var ran = Run($"solve program {Write("x.mps", Mps.Replace(old, replacement))} -k 1");
        Assert.Equal(status, ran.Status);
        Assert.Contains(message, ran.Error);
    }

    [Theory]
    [InlineData("--scenarios", "scenario,a\n1,1\n2,9\n", 2, (4 + 7) / 2.0)]
    [InlineData("--scenarios", "scenario,id,value\n1,a,1\n2,a,9\n", 2, (4 + 7) / 2.0)]
    [InlineData("--projections", "id,mean\na,1\n", 1, 4)]
    public void A_variable_that_is_omitted_keeps_its_coefficient(string flag, string text, int k, double value) =>
        Assert.Equal(
            value,
            Run($"solve program {Write("x.mps", Mps)} {flag} {Write("v.csv", text)} -k {k} --json").Mean,
            1e-9
        );

    [Fact]
    public void Lp_solves_constant_has_its_own_sign_and_its_integers_have_no_upper_bound()
    {
        var text = "*<meta creator='lp_solve v5.5'>\n" + Mps.Replace("s r 2", "s r 2 z 10");
        Assert.Equal(16, Run($"solve program {Write("x.mps", text)} -k 1 --json").Mean);
    }

    [Fact]
    public void A_file_with_no_objective_has_costs_of_zero()
    {
        var text = "ROWS\n G r\nCOLUMNS\n a r 1\nRHS\n s r 1\nBOUNDS\n BV s a\nENDATA";
        var ran = Run($"solve program {Write("x.mps", text)} -k 1 --json");
        Assert.Equal(0, ran.Mean);
        Assert.Equal(["a"], ran.Solutions.Single());
    }

    // The continuous y keeps the program from being listed.
    [Theory]
    [InlineData("x + y", "", -4)]
    [InlineData("- x + y", "", -6)]
    [InlineData("y", "y - 2 x >= 0\n y + 3 x >= 0", 2)]
    [InlineData("y", "y - 3 x >= 0\n y + 2 x >= 0", 2)]
    public void A_locked_integer_takes_its_better_sign(string costs, string rows, double optimum)
    {
        Write("x.lp", $"min\n {costs}\nst\n y >= 1\n {rows}\nbounds\n -5 <= x <= 7\ngeneral\n x\nend");
        var priced = rows.Length == 0 ? "" : $"--projections {Write("v.csv", "id,mean\nx,0\n")}";
        Assert.Equal(optimum, Run($"solve program x.lp {priced} -k 1 --lock x --json").Mean, 1e-9);
        Assert.Contains("'y' is continuous", Run("solve program x.lp -k 1 --lock y").Error);
    }

    [Fact]
    public void No_part_of_a_gzipped_file_is_solved_as_another_program()
    {
        using var packed = new MemoryStream();
        using (var zip = new GZipStream(packed, CompressionLevel.NoCompression))
            zip.Write("max\n x + y\nst\n x + y <= 25\n x + y <= 15\nend"u8);
        var bytes = packed.ToArray();
        Assert.Equal(15, Run("solve program - -k 1 --json", bytes).Mean);
        for (var length = 0; length < bytes.AsSpan().IndexOf("end"u8) + 3; length++)
            Assert.Equal(2, Run("solve program - -k 1", bytes[..length]).Status);
    }

    [Fact]
    public void An_encoding_is_never_guessed()
    {
        const string Text = "max\n café\nbinary\n café\nend";
        byte[] marked = [.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(Text)];
        Assert.Equal(["café"], Run("solve program - -k 1 --json", marked).Solutions.Single());
        Assert.Contains("--encoding", Run("solve program - -k 1", Encoding.Latin1.GetBytes(Text)).Error);
        using var latin = new MemoryStream(Encoding.Latin1.GetBytes(Text));
        Assert.Equal(
            ["café"],
            OrTools.IntegerProgram.Read(latin, "x", new() { Encoding = Encoding.Latin1 }).Ok().Family.Elements
        );
    }

    [Fact]
    public void Glpks_constant_has_its_own_sign()
    {
        var text = Mps.Replace("s r 2", "s r 2 z 10");
        Assert.Equal(-3, Run($"solve program {Write("x.mps", text)} -k 1 --json").Mean);
        Assert.Equal(17, Run($"solve program {Write("x.mps", $"* Format:     Free MPS\n{text}")} -k 1 --json").Mean);
    }

    [Theory]
    [InlineData("min\n 2 x\nst\n x >= 5\nend", "-k 1 --method exact", 10)]
    [InlineData(
        "min\n a + b + c\nst\n a + b + c = 1\nbounds\n a <= 0.5\n b <= 0.5\n c <= 0.5\nend",
        "-k 2 --exposure a=0.5:",
        1
    )]
    public void Amounts_are_not_taken_for_counts(string program, string options, double value) =>
        Assert.Equal(value, Run($"solve program {Write("x.lp", program)} {options} --json").Mean, 1e-9);

    [Fact]
    public void A_proof_tells_small_costs_apart_beside_huge_ones()
    {
        Write("x.lp", "min\n x + y + z\nst\n x + y + z = 2\ngeneral\n x y z\nend");
        Write("s.csv", "scenario,x,y,z\n1,1e9,1,3\n2,2,1e9,1\n3,3,2,1e9\n");
        Assert.Equal(8.0 / 3, Run("solve program x.lp --scenarios s.csv -k 2 --folds 0 --json").Mean, 1e-9);
    }

    [Fact]
    public void A_target_includes_the_constant_and_a_saved_solution_is_checked()
    {
        Write("x.mps", Mps.Replace("s r 2", "s r 2 z -10"));
        Assert.Equal(1, Run("solve program x.mps --target 17 -k 1 --out best.json --report r.html --json").Mean);
        Assert.Equal(0, Run("evaluate program x.mps --target 16.5 --portfolio best.json --json").Mean);
        Assert.Contains(
            "breaks the row 'r'",
            Run($"evaluate program x.mps --portfolio {Write("p.csv", "solution,id\n1,a\n")}").Error
        );
    }
}
