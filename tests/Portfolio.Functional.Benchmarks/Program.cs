using System.Globalization;
using BenchmarkDotNet.Running;
using Portfolio.Functional.Benchmarks;
using Effort = Portfolio.Functional.Effort;

switch (args)
{
    case ["cases", var file, .. var rest]:
        return Cases.Run(
            file,
            Option(rest, "--only", "."),
            int.Parse(Option(rest, "--seeds", "1"), CultureInfo.InvariantCulture),
            Option(rest, "--effort", "normal")
        );
    case ["library", .. var rest]:
        return Library.Run(Option(rest, "--only", "."), SeedOption(rest, 1));
    case ["scale", .. var rest]:
        return Scale.Run(Option(rest, "--only", "."));
    case ["generated", var other, .. var rest]:
        return Generated.Run(other, Option(rest, "--only", "."), SeedOption(rest, Random.Shared.Next()));
    case ["speed", var other, var folder, .. var rest]:
        return Speed.Compare(other, folder, Option(rest, "--only", "."), SeedOption(rest, 1));
    case ["limits", var folder, .. var rest]:
        return Speed.Limits(folder, Option(rest, "--only", "."), SeedOption(rest, 1));
    case ["scores", var folder, .. var rest]:
        return Scores.Run(folder, int.Parse(Option(rest, "--seeds", "1"), CultureInfo.InvariantCulture));
    case ["serving", var folder]:
        return Serving.Run(folder);
    case ["sites", var folder]:
        return Sites.Run(folder);
    case ["slates", var file]:
        return Slates.Run(file);
    case ["folds", var folder]:
        return Folds.Run(folder);
    case ["context", var folder, .. var rest]:
        return Context.Run(
            folder,
            Option(rest, "--only", "."),
            Option(rest, "--methods", "."),
            rest.Contains("--families"),
            new(SeedOption(rest, 0))
        );
    case ["learning"]:
        return Context.Time();
    case ["evaluation", var folder]:
        return Evaluation.Run(folder);
    case ["bounds", var file, .. var rest]:
        return Cases.TimeBounds(file, Option(rest, "--only", "."));
    case ["ablate", .. var rest]:
        return Ablation.Run(
            Option(rest, "--only", "."),
            SeedOption(rest, 1),
            Enum.Parse<Effort>(Option(rest, "--effort", "quick"), ignoreCase: true)
        );
    case ["curve", var file, var chart]:
        return Curve.Run(file, chart);
    case ["kernels", .. var rest]:
        BenchmarkRunner.Run<Kernels>(args: rest);
        return 0;
    default:
        Console.Error.WriteLine(
            """
            Usage:
              cases FILE [--only REGEX] [--seeds N] [--effort NAME]   value, target and seconds of every case
              library [--only REGEX] [--seed N]                       time and allocation of every kind, through the library
              scale [--only REGEX]                                    time and memory on large generated inputs
              generated OTHER.dll [--only REGEX] [--seed N]           gain and seconds beside another build, on fresh instances
              speed OTHER.dll FOLDER [--only REGEX] [--seed N]        the longest solves, beside another build
              limits FOLDER [--only REGEX] [--seed N]                 how long solves take under a time limit
              scores FOLDER [--seeds N]                               scores that are not sums, through the library
              serving FOLDER                                          picking a saved route, beside Dijkstra
              sites FOLDER                                            line-ups under rules, and against large fields
              slates FILE                                             predicted and real results of NFL line-ups against 10,000
              folds FOLDER                                            cross-validation against the truth, on samples of baskets
              context FOLDER [--only REGEX] [--methods REGEX] [--families] [--seed N]
                                                                       schedules and features on held-out tasks, beside Greedy
              learning                                                 the time to fit a policy, and to make a schedule
              evaluation FOLDER                                        draws a second, beside NumPy
              bounds FILE [--only REGEX]                              the bounds' share of a solve, for subset, groups and tree
              ablate [--only REGEX] [--seed N] [--effort NAME]        what each step of a plan and each bound earns
              curve FILE CHART.svg                                    value against time for some of the cases
              kernels                                                 BenchmarkDotNet on the kernels
            """
        );
        return 2;
}

static string Option(string[] options, string name, string absent) =>
    options.SkipWhile(word => word != name).Skip(1).FirstOrDefault(absent);

static ulong SeedOption(string[] options, int absent) =>
    ulong.Parse(Option(options, "--seed", $"{absent}"), CultureInfo.InvariantCulture);
