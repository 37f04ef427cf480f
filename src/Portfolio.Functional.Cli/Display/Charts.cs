using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Portfolio.Functional.IO;

namespace Portfolio.Functional.Cli;

/// <summary>The report's charts, as inline SVG.</summary>
internal static class Charts
{
    public const int MostExposed = 25;
    public const int MostCompared = 200;

    private const int Width = 520;
    private const int Height = 340;
    private const int TallHeight = 440;
    private const int Bins = 30;
    private const int MostMarkers = 40;
    private static readonly OxyColor Blue = OxyColor.Parse("#1f5fa8");
    private static readonly OxyColor Orange = OxyColor.Parse("#d9822b");
    private static readonly OxyColor Red = OxyColor.Parse("#b3261e");

    public static string SoFar(View view, IReadOnlyList<double> values) =>
        AgainstK(view, Line(values.Select((value, j) => new DataPoint(j + 1, value)), Blue));

    public static string Curve(View view, IReadOnlyList<CurvePoint> curve) =>
        AgainstK(
            view,
            Line(curve.Select(point => new DataPoint(point.K, point.Value.Mean)), Blue),
            Line(
                curve
                    .Where(point => point.NewData is not null)
                    .Select(point => new DataPoint(point.K, point.NewData!.Value.Mean)),
                Orange
            )
        );

    public static string Solved(ScheduleView view)
    {
        var model = new PlotModel
        {
            Axes = { Axis(AxisPosition.Bottom, "Seconds"), Axis(AxisPosition.Left, "Tasks solved, %") },
        };
        foreach (var (curve, colour) in view.Curves().Zip([Blue, Orange, Red], (curve, colour) => (curve, colour)))
            model.Series.Add(Line(curve.Select(point => new DataPoint(point.Seconds, 100 * point.Share)), colour));
        return Svg(model);
    }

    private static LineSeries Line(IEnumerable<DataPoint> points, OxyColor colour)
    {
        var series = new LineSeries { Color = colour, MarkerFill = colour };
        series.Points.AddRange(points);
        series.MarkerType = series.Points.Count <= MostMarkers ? MarkerType.Circle : MarkerType.None;
        return series;
    }

    private static string AgainstK(View view, params LineSeries[] lines)
    {
        var (least, most) = (lines[0].Points[0].X, lines[0].Points[^1].X);
        var entries = Axis(AxisPosition.Bottom, $"Number of {view.Noun}s");
        entries.Minimum = least - 0.5;
        entries.Maximum = most + 0.5 + most / 50.0;
        entries.MinimumMajorStep = 1;
        var model = new PlotModel { Axes = { entries, Axis(AxisPosition.Left, view.Measure) } };
        foreach (var line in lines)
            model.Series.Add(line);
        return Svg(model);
    }

    public static string Scores(View view)
    {
        var (best, single) = (view.Profile.BestQuantiles, view.Profile.SingleQuantiles);
        // The last half percent at either end would stretch the axis.
        var (low, high) = (Math.Min(best[4], single[4]), Math.Max(best[^5], single[^5]));
        var tail = view.Tail;
        if (tail is not null)
        {
            low = Math.Min(low, tail.Edge);
            high = Math.Max(high, tail.Edge);
        }
        var whole = best.Concat(single).All(score => Math.Abs(score - Math.Round(score)) < 1e-3);
        var step = high > low ? (high - low) / Bins : 1;
        if (whole)
            step = Math.Max(1, Math.Ceiling(step));
        var start = low - (whole ? 0.5 : step / 2);
        HistogramSeries Histogram(IReadOnlyList<double> quantiles, OxyColor colour)
        {
            var series = new HistogramSeries { FillColor = OxyColor.FromAColor(140, colour), StrokeThickness = 0 };
            series.Items.AddRange(
                quantiles
                    .Where(score => score >= start && score <= high)
                    .CountBy(score => Math.Floor((score - start) / step))
                    .Select(bin => new HistogramItem(
                        start + bin.Key * step,
                        start + (bin.Key + 1) * step,
                        100.0 * bin.Value / quantiles.Count * step,
                        bin.Value
                    ))
            );
            return series;
        }
        var (score, share) = (Axis(AxisPosition.Bottom, "Score"), Axis(AxisPosition.Left, "Probability (%)"));
        share.Minimum = 0;
        score.MinimumMajorStep = whole ? 1 : 0;
        var model = new PlotModel
        {
            Axes = { score, share },
            Series = { Histogram(single, Orange), Histogram(best, Blue) },
        };
        if (tail is not null)
        {
            // An axis fits itself to the bars alone, and the tail's edge may lie beyond them.
            score.Minimum = start - step;
            score.Maximum = high + 2 * step;
            Mark(model, tail);
        }
        return Svg(model);
    }

    // A line at the tail's edge, and a band from there to the bad end of the axis. The worst scenario has only the line.
    private static void Mark(PlotModel model, ScoreTail tail)
    {
        const byte BandOpacity = 28;
        model.Annotations.Add(
            new LineAnnotation
            {
                Type = LineAnnotationType.Vertical,
                X = tail.Edge,
                Color = Red,
                TextColor = Red,
                Text = RiskWording.Worst(tail.Share),
            }
        );
        if (tail.Share == 0)
            return;
        var band = new RectangleAnnotation
        {
            Fill = OxyColor.FromAColor(BandOpacity, Red),
            Layer = AnnotationLayer.BelowSeries,
        };
        if (tail.IsHigh)
            band.MinimumX = tail.Edge;
        else
            band.MaximumX = tail.Edge;
        model.Annotations.Add(band);
    }

    public static string Exposure(View view)
    {
        var all = view.Exposure.ToArray();
        var partial = Array.FindAll(all, element => element.Uses < view.Portfolio.Count);
        var shown = (all.Length <= MostExposed || partial.Length == 0 ? all : partial)
            .Take(MostExposed)
            .Reverse()
            .ToArray();
        var share = Axis(AxisPosition.Bottom, $"Share of {view.Noun}s (%)");
        (share.Minimum, share.Maximum) = (0, 102);
        return Bars([.. shown.Select(element => (element.Label, (double)element.Uses / view.Portfolio.Count))], share);
    }

    /// <summary>The elements that we hold most above the field's share, and most below.</summary>
    public static string Leads((string Label, double Lead)[] leads)
    {
        var sorted = leads.OrderBy(element => element.Lead).ToArray();
        var axis = Axis(AxisPosition.Bottom, "Our share less the field's (points)");
        axis.ExtraGridlines = [0];
        return Bars(
            sorted.Length <= MostExposed ? sorted : [.. sorted[..(MostExposed / 2)], .. sorted[^(MostExposed / 2)..]],
            axis
        );
    }

    private static string Bars((string Label, double Share)[] shown, LinearAxis axis)
    {
        var names = new CategoryAxis
        {
            Position = AxisPosition.Left,
            TickStyle = TickStyle.None,
            GapWidth = 0.3,
            FontSize = 11,
        };

        // A zero-width space stops the library from reading x^{2} or x_{2} in an id as mathematics.
        names.Labels.AddRange(shown.Select(element => Phrases.Shorten(element.Label, 30).Replace("{", "\u200B{")));
        var bars = new BarSeries { FillColor = Blue, NegativeFillColor = Orange };
        bars.Items.AddRange(shown.Select(element => new BarItem(100 * element.Share)));
        return Svg(
            new()
            {
                Axes = { names, axis },
                Series = { bars },
                Padding = new(30, 8, 8, 8),
            },
            TallHeight
        );
    }

    public static string Overlap(View view)
    {
        var sets = view.Portfolio.Take(MostCompared).Select(solution => solution.ToHashSet()).ToArray();
        var shared = new double[sets.Length, sets.Length];
        for (var a = 0; a < sets.Length; a++)
        for (var b = 0; b <= a; b++)
            shared[a, b] = shared[b, a] = sets[a].Count(sets[b].Contains);
        var (across, down) = (Axis(AxisPosition.Bottom, view.Noun), Axis(AxisPosition.Left, view.Noun));
        foreach (var axis in new[] { across, down })
        {
            axis.Minimum = 0.5;
            axis.Maximum = sets.Length + 0.5;
            axis.MinimumMajorStep = 1;
            axis.MajorGridlineStyle = LineStyle.None;
        }
        var (least, most) = (shared.Cast<double>().Min(), shared.Cast<double>().Max());
        var colours = new LinearColorAxis
        {
            Position = AxisPosition.Right,
            Title = "Elements in common",
            Palette = OxyPalette.Interpolate(64, OxyColor.Parse("#f3f7fc"), Blue, OxyColor.Parse("#0b2545")),
            Minimum = Math.Min(least, most - 1),
            Maximum = most,
            MinimumMajorStep = 1,
            AxisTitleDistance = 18,
            MinorTickSize = 0,
        };
        var map = new HeatMapSeries
        {
            Data = shared,
            X0 = 0.5,
            X1 = sets.Length + 0.5,
            Y0 = 0.5,
            Y1 = sets.Length + 0.5,
            Interpolate = false,
            CoordinateDefinition = HeatMapCoordinateDefinition.Edge,
        };
        return Svg(new() { Axes = { across, down, colours }, Series = { map } }, TallHeight);
    }

    private static LinearAxis Axis(AxisPosition position, string title) =>
        new()
        {
            Position = position,
            Title = title,
            MinorTickSize = 0,
            AxisTitleDistance = 18,
            MinimumPadding = 0.03,
            MaximumPadding = 0.05,
            MajorGridlineStyle = LineStyle.Solid,
            MajorGridlineColor = OxyColor.Parse("#e8e8e8"),
        };

    private static string Svg(PlotModel model, int height = Height)
    {
        model.DefaultFont = "Arial";
        model.PlotAreaBorderColor = OxyColor.Parse("#bbbbbb");
        var svg = SvgExporter.ExportToString(model, Width, height, isDocument: false);
        // Clip paths are numbered from 1 in every chart, and the page holds several.
        var name = model.Series[0].GetType().Name + model.Axes[^1].Title.Length;
        return svg[svg.IndexOf("<svg", StringComparison.Ordinal)..]
            .Replace("id=\"clipPath", $"id=\"{name}")
            .Replace("\"url(#clipPath", $"\"url(#{name}")
            .Insert("<svg".Length, $" viewBox=\"0 0 {Width} {height}\" role=\"img\"")
            .ReplaceLineEndings("\n");
    }
}
