namespace Portfolio.Functional;

/// <summary>
/// The opponents' <see cref="Ladder"/> on each draw of a sample, for a search. It is exact where there is a
/// <see cref="ScoreLaw"/> or a short list of picks. Otherwise a pool of drawn picks stands for the field: its top rungs
/// come from the whole pool, and lower ones from ever smaller parts of it, so that a long list of prizes needs no long
/// ladder.
/// </summary>
internal sealed class DrawnLadders(Picker picker, Placing placing, Func<Workers, SolutionList> pool, int elements)
{
    private const int Draws = TileKernel.Draws;

    // Each part of the pool gives the rungs of this many of its picks, and the next part is smaller by this factor.
    private const int PicksEach = 48;
    private const int Thinning = 6;

    // So few distinct picks are ranked in full.
    private const int FewPicks = 600;

    // Tiles that one thread takes at a time.
    private const int TilesTogether = 4;

    private readonly Tiling _tiling = new(picker.Elements, elements);
    private Level[]? _levels;

    /// <summary>The work for each draw.</summary>
    public double DrawCost(ValueModel model, Workers workers) =>
        Cost.Step * _tiling.Rows
        + (
            ScoreLaw.For(picker, model)?.Cost
            ?? Levels(workers)
                .Sum(level =>
                    level.Picks.Solutions.Sum(pick => (2 + pick.Length) * Cost.TileAdd) + 8 * Cost.Lookup * level.Kept
                )
        );

    public LadderedSample On(ValueModel model, Sample sample, Workers workers)
    {
        var law = ScoreLaw.For(picker, model);
        var levels = law is null ? Levels(workers) : [];
        // A law counts whole units from 0.
        var baseline = new Baseline(sample, law is null ? levels[0].Picks.Solutions[0] : []);
        _tiling.Prepare(sample, workers);
        int[][] parts = [.. Enumerable.Range(0, sample.Count / Draws).Chunk(TilesTogether)];
        Ladder[] OfPart(int part)
        {
            var tile = new float[_tiling.Size];
            return
            [
                .. parts[part]
                    .SelectMany(index =>
                    {
                        _tiling.Lay(sample, index * Draws, tile);
                        return law is null ? FromPicks(tile, baseline, levels) : FromLaw(tile, sample.Shifts, law);
                    }),
            ];
        }
        return new(
            sample,
            [.. workers.Map(parts.Length, OfPart).SelectMany(ladders => ladders)],
            placing,
            baseline.Origin
        );
    }

    private Ladder[] FromLaw(float[] tile, double[] shifts, ScoreLaw law) => Array.ConvertAll(Sets.All(Draws), draw =>
        {
            var values = new double[elements];
            foreach (var e in picker.Elements)
                values[e] = shifts[e] + tile[_tiling.RowOf[e] * Draws + draw];
            return law.On(values, placing.SearchDepth);
        });

    private Ladder[] FromPicks(float[] tile, Baseline baseline, Level[] levels)
    {
        // A sum's rounding is in proportion to the size of its terms.
        var terms = Math.Max(1, levels[0].Picks.Solutions[0].Length);
        var tolerance = Sample.Rounding * terms * tile.DefaultIfEmpty().Max(Math.Abs) / 2 + baseline.Rounding;
        var byLevel = Array.ConvertAll(levels, level => Top(tile, baseline, level, tolerance));
        return Array.ConvertAll(Sets.All(Draws), draw =>
            byLevel.Select(ladders => ladders[draw]).Aggregate((fine, coarse) => fine.Then(coarse))
        );
    }

    // Each draw collects the picks that reach its bar. Whenever it has many, it keeps only those within the depth, and raises the bar.
    private Ladder[] Top(float[] tile, Baseline baseline, Level level, double tolerance)
    {
        var bars = new float[Draws];
        Array.Fill(bars, float.NegativeInfinity);
        var room = 2 * level.Kept + 1;
        var scores = new double[Draws * room];
        var weights = new double[Draws * room];
        var counts = new int[Draws];
        Ladder Collected(int draw) =>
            Ladder.Of(
                scores.AsSpan(draw * room, counts[draw]),
                weights.AsSpan(draw * room, counts[draw]),
                level.Depth,
                tolerance
            );
        var picked = new float[Draws];
        var scorer = _tiling.Scorer(tile, baseline, level.Picks.Solutions.Length, _tiling.NewRoom());
        foreach (var (i, pick) in level.Picks.Solutions.Index())
        {
            for (
                var reaching = TileKernel.Reaching(scorer, pick, bars, picked);
                reaching != 0;
                reaching &= reaching - 1
            )
            {
                var draw = (int)ulong.TrailingZeroCount(reaching);
                scores[draw * room + counts[draw]] = picked[draw];
                weights[draw * room + counts[draw]] = level.Picks.Weights[i];
                if (++counts[draw] < room)
                    continue;
                var ladder = Collected(draw);
                counts[draw] = ladder.Rungs;
                for (var rung = 0; rung < ladder.Rungs; rung++)
                {
                    scores[draw * room + rung] = ladder.ScoreAt(rung);
                    weights[draw * room + rung] = ladder.ReachedAt(rung) - (rung == 0 ? 0 : ladder.ReachedAt(rung - 1));
                }
                bars[draw] = (float)ladder.LowestWithin(level.Depth);
            }
        }
        return Array.ConvertAll(Sets.All(Draws), Collected);
    }

    // A pool that a stop has cut short is not kept.
    private Level[] Levels(Workers workers)
    {
        if (_levels is { } made)
            return made;
        Level[] levels = picker.Listed is { Solutions.Length: <= FewPicks, Scores: null } listed
            ? [new(listed, placing.SearchDepth, listed.Solutions.Length)]
            : [.. Thinned(pool(workers), total: picker.Known?.Length ?? 1)];
        return workers.Cancelled ? levels : _levels = levels;
    }

    private IEnumerable<Level> Thinned(SolutionList picks, double total)
    {
        for (var size = picks.Length; ; size /= Thinning)
        {
            var weight = total / size;
            var part = WeightedPicks.Counting(picks[..size], weight);
            var isLast = part.Solutions.Length <= FewPicks / Thinning || placing.SearchDepth <= PicksEach * weight;
            var depth = isLast ? placing.SearchDepth : PicksEach * weight;
            yield return new(part, depth, (int)Math.Min(part.Solutions.Length, depth / weight + 2));
            if (isLast)
                yield break;
        }
    }

    // Some picks, how deep their ladder goes, and the most rungs that it can have.
    private sealed record Level(WeightedPicks Picks, double Depth, int Kept);
}
