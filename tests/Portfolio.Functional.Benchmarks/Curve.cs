using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Portfolio.Functional.Benchmarks;

/// <summary>Charts value against whole-process time, by stopping the tool at a range of time limits.</summary>
internal static class Curve
{
    private static readonly (string Name, string Colour)[] Shown =
    [
        ("skewed", "#1f5fa8"),
        ("catalogues", "#d9822b"),
        ("nba-20", "#2e8b57"),
        ("ncaa-2023-100", "#8a4fb0"),
    ];

    public static int Run(string file, string chart)
    {
        var model = new PlotModel
        {
            Background = OxyColors.White,
            DefaultFont = "Arial",
            Axes =
            {
                new LinearAxis
                {
                    Position = AxisPosition.Bottom,
                    Title = "Seconds, whole process",
                    Minimum = 0,
                    MinorTickSize = 0,
                    MaximumPadding = 0.03,
                },
                new LinearAxis
                {
                    Position = AxisPosition.Left,
                    Title = "Share of the best known gain (%)",
                    MinorTickSize = 0,
                    MajorGridlineStyle = LineStyle.Dot,
                    MinimumPadding = 0.05,
                    MaximumPadding = 0.05,
                },
            },
            Legends =
            {
                new Legend { LegendPosition = LegendPosition.RightBottom, LegendLineSpacing = 6 },
            },
        };
        foreach (var (name, colour) in Shown)
        {
            var known = Cases.Read(file).Single(known => known.Name == name);
            var series = new LineSeries
            {
                // The exporter underestimates the width of text, and would clip the legend.
                Title = name + new string('\u00A0', 12),
                Color = OxyColor.Parse(colour),
                MarkerFill = OxyColor.Parse(colour),
                MarkerType = MarkerType.Circle,
            };
            for (var (limit, finished) = (0.05, false); !finished; limit *= 2.5)
            {
                var run = Tool.Run(
                    Path.GetDirectoryName(Path.GetFullPath(file))!,
                    $"solve {known.Arguments} --seed 1 --time-limit {limit}"
                );
                series.Points.Add(
                    new(run.Seconds, 100 * (run.Mean - known.Single!.Value) / (known.BestKnown - known.Single!.Value))
                );
                finished = run.Json.GetProperty("finished").GetBoolean();
            }
            series.Points.Sort((a, b) => a.X.CompareTo(b.X));
            model.Series.Add(series);
        }
        File.WriteAllText(chart, SvgExporter.ExportToString(model, 680, 360, isDocument: true));
        return 0;
    }
}
