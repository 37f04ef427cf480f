namespace Portfolio.Functional;

/// <summary>
/// A portfolio's expected prize, without bias. It plays whole fields, each drawn afresh and met on draws of its own, so the
/// fields' means are independent and their spread covers the choice of field as well as the outcomes. A draw is dropped once
/// the paid places are taken, so a large field costs little more than picking it.
/// </summary>
internal sealed class FieldTrial(ValueModel model, Picker picker, int opponents, Prizes prizes, int[][] portfolio)
{
    private const int FewestFields = 4;
    private const int MostFields = 1 << 15;
    private const int Stripes = 32;

    // Opponents held at once. The first so many meet each block of draws as it is made.
    private const int Batch = 8192;

    // Values held for the draws that outlast those.
    private const double MostHeld = 2e7;

    // A good entry outlasts about this many times as many opponents as a typical one.
    private const double Edge = 3;

    private readonly Tiling _tiling = new(Sets.Union([picker.Elements, .. portfolio]), model.Count);
    private readonly double _size = 1 + portfolio.Average(solution => (double)solution.Length);
    private readonly float _slack = (float)(
        Sample.Rounding * portfolio.Max(solution => solution.Sum(e => Math.Abs(model.Means[e])))
    );

    // Dropping draws costs as much as meeting this many opponents.
    private int FirstBatch => (int)Math.Clamp(_tiling.Rows / (_size * Cost.TileAdd), 64, Batch);

    public Estimate Run(Trial trial)
    {
        // Draws that outlast a batch decide the work and the memory. The more of them do, the more slowly the rest are dropped.
        var (outlasted, lasting) = (Edge * portfolio.Length * prizes.Paid, Lasting(trial.Seed.Split(-1)));
        var batch = Math.Min(opponents, Batch);
        var faced = Math.Min(
            opponents,
            FirstBatch
                + outlasted * (1 + Math.Log(1 + opponents / outlasted))
                + batch * (lasting + Math.Pow((double)opponents / batch, lasting) - 1)
        );
        var perDraw =
            _tiling.Rows * (model.Layout.Draw + 4 * Cost.FloatAdd)
            + (portfolio.Length + faced) * _size * Cost.TileAdd
            + 10 * Cost.Step;
        var perField = picker.Known is null
            ? Math.Max(opponents, Sample.Grain) * (picker.PickCost + _size * Cost.TileAdd * TileKernel.Draws)
            : 0;

        // Twice as much work on a field's draws as on picking it keeps both kinds of error small.
        var draws = Math.Min(
            2 * perField / perDraw,
            opponents > Batch ? MostHeld / _tiling.Rows / Math.Min(1, lasting + Edge / Sample.Grain) : double.MaxValue
        );
        var wanted = trial.Draws ?? trial.Work / (perDraw + perField / Math.Max(draws, Sample.Grain));
        var fields = (int)
            Math.Clamp(
                Math.Ceiling(wanted / Math.Max(draws, Sample.Grain)),
                FewestFields,
                Math.Min(MostFields, picker.IndependentFields)
            );
        var blocks = (int)
            Math.Ceiling(
                Math.Max(wanted / fields, trial.Draws is null ? Math.Min(draws, perField / perDraw) : 1) / Sample.Grain
            );

        var tally = trial
            .Workers.Map(Math.Min(Stripes, fields), stripe =>
            {
                var (sum, block) = (default(Tally), new Contenders(_tiling));
                for (var field = stripe; field < fields; field += Stripes)
                    sum += Tally.Of(
                        Play(picker.ForField(field), trial.Seed.Split(field), blocks, block) / prizes.Amounts[0]
                    );
                return sum;
            })
            .Aggregate((sum, part) => sum + part);

        // Too few wins leave the fields' spread unknown, and Wilson's interval for independent draws is then the wider.
        var count = (long)fields * blocks * Sample.Grain;
        var (spread, rare) = (
            tally.Interval(Tally.Student(fields - 1), 0),
            new Tally(count, Math.Min(1, tally.Mean) * count, 0).Proportion(Tally.Z95)
        );
        var (low, high) =
            tally.Mean * count < 100 ? (Math.Min(spread.Low, rare.Low), Math.Max(spread.High, rare.High)) : spread;
        return new(
            prizes.Amounts[0] * tally.Mean,
            prizes.Amounts[0] * Math.Max(0, low),
            prizes.Amounts[0] * Math.Min(1, high),
            false,
            count
        );
    }

    // The share of draws on which a prize is still open after the first batch, in a pilot that counts for nothing else.
    private double Lasting(Seed seed)
    {
        var block = new Contenders(_tiling);
        block.Load(model.Draw(Sample.Grain, seed, Workers.One), portfolio, _slack);
        block.Face(picker.Pick(0, Math.Min(opponents, Batch), seed.Split(-1)));
        block.Retire(prizes.Paid);
        return (double)block.Count / Sample.Grain;
    }

    // The mean prize against one field.
    private double Play(Picker picker, Seed seed, int blocks, Contenders block)
    {
        var (field, paid) = (seed.Split(-1), prizes.Paid);
        var (head, survivors, won) = (picker.Pick(0, Math.Min(opponents, Batch), field), new Contenders(_tiling), 0.0);
        for (var b = 0; b < blocks; b++)
        {
            block.Load(model.Draw(Sample.Grain, seed.Split(b), Workers.One), portfolio, _slack);
            for (int met = 0, next; met < head.Length && block.Count > 0; met = next)
            {
                next = Math.Min(head.Length, Math.Max(FirstBatch, 2 * met));
                block.Face(head.AsSpan(met..next));
                if (next < opponents)
                    block.Retire(paid);
            }
            if (head.Length == opponents)
                won += block.Winnings(prizes);
            else
                survivors.Append(block);
        }
        for (var met = head.Length; met < opponents && survivors.Count > 0; met += Batch)
        {
            survivors.Face(picker.Pick(met, Math.Min(Batch, opponents - met), field));
            survivors.Retire(paid);
        }
        return (won + survivors.Winnings(prizes)) / ((double)blocks * Sample.Grain);
    }
}
