using System.Text.RegularExpressions;

namespace Portfolio.Functional.Tests;

/// <summary>Tables that could be misread. A bar stands for the end of a line, and each value is worked by hand.</summary>
public partial class Questions : Sandbox
{
    private const string Times = "p,2,9,30|q,8,3,25|r,20,14,5|s,6,11,12";

    [Theory]
    [InlineData("-k 1", "id,task,framework,result|t/1,p,a,1|t/1,p,b,2|t/2,q,a,7|t/2,q,b,3", 4)]
    [InlineData("-k 1", "classifier_name,dataset_name,accuracy|a,p,1|a,q,7|b,p,2|b,q,3", 4)]
    [InlineData("-k 2", "who,a,b,c|p,1,,|q,,1,|r,1,,|s,,,1", 0.75)]
    [InlineData("-k 2", "who,a,b,c|p,Yes,No,No|q,No,Yes,No|r,Yes,No,No|s,No,No,Yes", 0.75)]
    [InlineData("-k 1 --minimize --target 9", "task,solver,time,status|p,a,9,timeout|q,a,3,ok", 0.5)]
    [InlineData("-k 1 --minimize --target 9 --failed 9", "task,a|p,timeout|q,3", 0.5)]
    [InlineData("-k 1 --minimize", "task,solver,time,status|p,a,9,timeout|q,a,3,ok|r,a,1,crash", 7)]
    [InlineData("-k 1 --minimize --failed 9", "task,solver,time|p,a,LINK_ERROR|q,a,3", 6)]
    [InlineData("-k 2 --minimize --lock b", "client,a,b,c|p,1,5,9|q,9,5,2", 3)]
    [InlineData("-k 1 --ignore n*", "task,n1,a,n2|p,90,1,80|q,70,3,60", 2)]
    [InlineData("-k 1 --transpose", "name,p,q|a,1,7|b,2,3", 4)]
    [InlineData(
        "-k 1 --minimize",
        "tool,T,T,T,T|set,a,a,b,b|file,status,cputime,status,cputime|p,sat,1,sat,2|q,sat,7,sat,3",
        2.5
    )]
    public void A_table_with_one_reading_needs_no_question(string options, string table, double value) =>
        Assert.Equal(value, Solve(options, table).Mean, 1e-9);

    [Theory]
    [InlineData("-k 1 --minimize", "dataset,framework,test_error,fit_s|p,a,1,5|p,b,2,6|q,a,7,1|q,b,3,2", 2.5)]
    [InlineData("-k 1 --minimize", "km,name,zone|1,a,701|2,b,701|7,a,702|3,b,702|4,a,705|10,b,705", 4)]
    [InlineData("-k 1", "model,p,q|a,1,7|b,2,3", 4)]
    [InlineData("-k 2", ",fit_time,params,split0,split1,rank|0,9,x,1,7,1|1,8,y,2,3,2", 4.5)]
    [InlineData(
        "-k 1 --minimize",
        "command,mean,stddev,size|a,1,0.1,1|b,2,0.2,1|a,7,0.3,5|b,3,0.4,5|a,4,0.5,9|b,10,0.6,9",
        4
    )]
    [InlineData("-k 1", "number,value,params_depth,state|0,0.5,3,COMPLETE|1,0.75,2,COMPLETE", 0.75)]
    [InlineData("-k 1", "dataset,model,accuracy,runtime|p,a,1,50|p,b,2,60|q,a,7,10|q,b,3,20", 4)]
    [InlineData("-k 1", "resp,a,b,c|507,1,0,0|311,1,1,0|420,1,0,1|999,0,1,0", 0.75)]
    [InlineData("-k 1", "who,w,a,b,c|p,0.5,1,0,0|q,1.5,0,1,0|r,0.5,1,0,0|s,1.5,0,1,1", 0.75)]
    [InlineData("-k 1 --minimize", "client,people,a,b|p,100,1,5|q,300,9,2|r,100,1,5|s,500,3,2", 2.6)]
    [InlineData("-k 1 --minimize", ",p,q,r,x|p,0,4,5,1|q,4,0,2,1|r,5,2,0,2", 2)]
    [InlineData("-k 1 --minimize", "task,a,b,c|" + Times + "|All,9,9.25,18", 9)]
    [InlineData("-k 1 --minimize", "task,a,b,c,z|p,2,9,30,2|q,8,3,25,3|r,20,14,5,5|s,6,11,12,6", 9)]
    [InlineData("-k 1", "task,solver,runtime|p,a,1|p,b,2|q,a,7|q,b,3", 2.5)]
    [InlineData("-k 1 --minimize", "task,solver,time,status|p,a,8,ok|p,b,1,ok|q,a,6,ok|q,b,1,crash", 7)]
    [InlineData(
        "-k 1 --minimize",
        "task,solver,time,status|p,a,1,unbounded|p,b,9,unbounded|q,a,3,optimal|q,b,2,optimal",
        2
    )]
    [InlineData(
        "-k 1 --minimize --failed 90",
        "task,solver,time,status|p,a,1,false(leak)|p,b,9,TIMEOUT|q,a,3,true|q,b,2,true",
        2
    )]
    [InlineData("-k 1", "task,model,metric,value|p,a,auc,0.75|p,a,loss,1|p,b,auc,0.5|p,b,loss,3", 0.75)]
    [InlineData("-k 1 --minimize", "task,solver,time|north,a,1|north,b,2|south,a,7|soth,b,3", 1)]
    [InlineData("-k 1 --minimize", "task,a_time,a_mem,b_time,b_mem|p,1,9,2,8|q,7,1,3,1", 2.5)]
    [InlineData("-k 1", "task,params,result,duration|x,a,1,5|x,b,2,6", 2)]
    [InlineData("-k 1 --minimize", "client,site,demand,distance|p,a,3,1|p,b,3,2|q,a,1,7|q,b,1,3", 2.25)]
    [InlineData("-k 1", "task,model,score,status|x,a,1,0|x,b,2,1", 1)]
    [InlineData("-k 1", "task,model,score,status|x,a,1,fine|x,b,2,crash", 1)]
    [InlineData("-k 1 --minimize", ",a,b,c|" + Times + "|mean,9,9.25,18", 9)]
    [InlineData("-k 1", "model,average,p,q,params|a,4,1,7,3|b,2.5,2,3,9", 4)]
    public void An_ambiguous_table_is_refused_with_a_command_that_is_right(string options, string table, double value)
    {
        var ran = Solve(options, table);
        Assert.Equal(2, ran.Status);
        var answers = Offered().Matches(ran.Error).Select(command => Run(command.Groups[1].Value.Replace("'", "")));
        Assert.True(answers.Any(answer => answer.Status == 0 && Math.Abs(answer.Mean - value) < 1e-9), ran.Error);
    }

    [Fact]
    public void The_way_that_is_better_is_always_told()
    {
        Assert.Contains("higher is better", Solve("-k 1", "task,a,b,c|" + Times).Error);
        Assert.Contains("lower is better", Solve("-k 1 --minimize", "task,a,b,c|" + Times).Error);
    }

    [Fact]
    public void A_saved_portfolio_must_hold_what_is_locked()
    {
        Write("x.csv", "client,a,b,c\np,1,5,9\nq,9,5,2");
        Write("ab.json", """{"format": 1, "solutions": [["a"], ["b"]]}""");
        const string Evaluate = "evaluate list x.csv --minimize --portfolio ab.json --json --lock";
        Assert.Equal(3, Run($"{Evaluate} b").Mean);
        Assert.NotEqual(0, Run($"{Evaluate} c").Status);
    }

    [Fact]
    public void A_column_to_ignore_must_exist() =>
        Assert.Contains("Did you mean 'notes'?", Solve("-k 1 --ignore notse", "task,notes,a|p,1,2").Error);

    [Fact]
    public void Every_layout_of_a_table_gives_its_result_or_a_question()
    {
        var answered = 0;
        for (var seed = 0; seed < 20; seed++)
        {
            var runs = new GeneratedRuns(seed);
            foreach (var (table, options, value) in runs.Layouts())
            {
                var ran = Solve($"-k 2 --minimize {options}", table);
                answered += ran.Status == 0 ? 1 : 0;
                Assert.True(
                    ran.Status == 0
                        ? Math.Abs(ran.Mean - value) < 1e-3
                        : ran.Status == 2 && Offered().IsMatch(ran.Error),
                    $"{table} {options} should give {value}\n{ran.Output}{ran.Error}"
                );
            }
        }

        // Asking about everything would pass too, so the five plain layouts must be answered.
        Assert.True(answered >= 20 * 5, $"{answered} were answered.");
    }

    private Ran Solve(string options, string table) =>
        Run($"solve list {Write("x.csv", table.Replace('|', '\n'))} --folds 0 --json {options}".TrimEnd());

    [GeneratedRegex("^ +portfolio (.*?)\r?$", RegexOptions.Multiline)]
    private static partial Regex Offered();

    private sealed class GeneratedRuns
    {
        private readonly double[][] _costs;
        private readonly double[] _weights;
        private readonly string[] _tasks;
        private readonly string[] _choices;

        public GeneratedRuns(int seed)
        {
            var random = new Random(seed);
            string Name() => new(random.GetItems<char>("bcdfgjkqvxz", 6));
            _tasks = [.. Enumerable.Range(0, random.Next(6, 12)).Select(_ => Name())];
            _choices = [.. Enumerable.Range(0, random.Next(3, 7)).Select(_ => Name())];
            _costs = [.. _tasks.Select(_ => _choices.Select(_ => random.Next(100, 9000) / 100.0).ToArray())];
            _weights = [.. _tasks.Select(_ => (double)random.Next(500, 9000))];
        }

        public IEnumerable<(string Table, string Options, double Value)> Layouts()
        {
            var plain = BestPair(_ => 1);
            var weighted = BestPair(task => _weights[task]);
            var means = _choices.Select((_, c) => Math.Round(_costs.Average(row => row[c]), 3)).ToArray();
            foreach (var label in (string[])["task", "x1"])
            {
                yield return (Wide(label), "", plain);
                yield return (Wide(label, "weight", task => _weights[task]), "", weighted);
                yield return (Wide(label, "x2", task => _weights[task]), "", weighted);
                yield return (Wide(label, "x2", task => task + 1), "", plain);
                yield return (Wide(label, "x2", task => _costs[task].Min()), "", plain);
                yield return (Wide(label, "x2", task => Math.Round(_costs[task].Average(), 2)), "", plain);
                yield return ($"{Wide(label)}|zz,{Cells(means)}", "", plain);
            }
            var turned = string.Join(
                '|',
                _choices.Select((name, c) => $"{name},{Cells(_costs.Select(row => row[c]))}")
            );
            yield return ($"solver,{string.Join(',', _tasks)}|{turned}", "", plain);
            yield return ($"x1,{string.Join(',', _tasks)}|{turned}", "--transpose", plain);
            foreach (
                var (task, choice, cost) in new[]
                {
                    ("task", "solver", "time"),
                    ("x1", "x2", "x3"),
                    ("task", "x2", "x3"),
                }
            )
            {
                var runs = Long((t, c) => $"{_tasks[t]},{_choices[c]},{Cells([_costs[t][c]])}");
                var best = string.Join('|', _tasks.Select((name, t) => $"{name},zz,{Cells([_costs[t].Min()])}"));
                var mean = string.Join('|', _choices.Select((name, c) => $"zz,{name},{Cells([means[c]])}"));
                yield return ($"{task},{choice},{cost}|{runs}", "", plain);
                yield return ($"{task},{choice},{cost}|{runs}|{best}", "", plain);
                yield return ($"{task},{choice},{cost}|{runs}|{mean}", "", plain);
                yield return (
                    $"{choice},{cost},{task}|{Long((t, c) => $"{_choices[c]},{Cells([_costs[t][c]])},{700 + 3 * t}")}",
                    "",
                    plain
                );
                yield return (
                    $"x0,{choice},{task},{cost}|{Long((t, c) => $"r{t}-{c},{_choices[c]},{_tasks[t]},{Cells([_costs[t][c]])}")}",
                    "",
                    plain
                );
                yield return (
                    $"{task},{choice},weight,{cost}|{Long((t, c) => $"{_tasks[t]},{_choices[c]},{Cells([_weights[t], _costs[t][c]])}")}",
                    "",
                    weighted
                );
            }
        }

        private static string Cells(IEnumerable<double> values) =>
            string.Join(',', values.Select(value => FormattableString.Invariant($"{value}")));

        private string Wide(string label, string? extra = null, Func<int, double>? cell = null) =>
            string.Join(
                '|',
                _tasks
                    .Select((name, t) => $"{name},{Cells(cell is null ? _costs[t] : [.. _costs[t], cell(t)])}")
                    .Prepend($"{label},{string.Join(',', extra is null ? _choices : [.. _choices, extra])}")
            );

        private string Long(Func<int, int, string> row) =>
            string.Join('|', _tasks.SelectMany((_, t) => _choices.Select((_, c) => row(t, c))));

        private double BestPair(Func<int, double> weight)
        {
            var tasks = Enumerable.Range(0, _tasks.Length).ToArray();
            var totals =
                from a in Enumerable.Range(0, _choices.Length)
                from b in Enumerable.Range(0, a)
                select tasks.Sum(t => weight(t) * Math.Min(_costs[t][a], _costs[t][b]));
            return totals.Min() / tasks.Sum(weight);
        }
    }
}
