using System.Runtime.CompilerServices;

namespace Portfolio.Functional;

/// <summary>
/// A pool of independent matches against a field that picks each match independently. On any outcome, an opponent's misses are a Poisson
/// binomial, so a ticket's <see cref="Rank"/> is exact. Tickets and outcomes are held as bits, one for each element.
/// </summary>
internal sealed class TicketPool
{
    private const int MostElements = 128;

    // The work of one outcome: a fixed part, and a part for each match and each ticket.
    private const double WorkPerOutcome = 60;
    private const double WorkEach = 2;

    // Outcomes are dealt to threads by the results of the first few matches, and random ones so many at a time.
    private const int FewestTasks = 24;
    private const int Block = 4096;

    private TicketPool(int[][] matches, double[] chances, double[] shares)
    {
        Matches = matches;
        Chances = chances;
        Shares = shares;
    }

    /// <summary>Each match's elements.</summary>
    public int[][] Matches { get; }

    /// <summary>Each element's chance of happening.</summary>
    public double[] Chances { get; }

    /// <summary>The share of the field that picks it.</summary>
    public double[] Shares { get; }

    public double Outcomes => Matches.Aggregate(1.0, (product, match) => product * match.Count(e => Chances[e] > 0));

    /// <summary>The pool, or null if the values and the opponents are not those of one.</summary>
    public static TicketPool? For(Picker picker, ValueModel model)
    {
        if (
            picker is not OutcomePicker { Model: MatchModel picks }
            || model is not MatchModel { Unit: not null, Count: <= MostElements } outcomes
        )
            return null;
        int[][] matches = [.. outcomes.Matches.Select(Sets.Sorted)];
        var areSame = matches.ToHashSet(Sets.Comparer).SetEquals(picks.Matches.Select(Sets.Sorted));
        var areComplete = matches.All(match => Math.Abs(match.Total(outcomes.Probabilities) - 1) < 1e-9);
        return areSame && areComplete ? new(matches, outcomes.Probabilities, picks.Probabilities) : null;
    }

    public static UInt128 Bits(int[] set) => set.Aggregate(UInt128.Zero, (bits, e) => bits | Bit(e));

    [MethodImpl(Lanes.Inline)]
    public static UInt128 Bit(int e) => UInt128.One << e;

    /// <summary>
    /// One more match's effect on the chances of an opponent's misses. Numbers of misses past the array's end are dropped.
    /// </summary>
    [MethodImpl(Lanes.Inline)]
    public static void Extend(double[] misses, double hitChance, double[] extended)
    {
        extended[0] = misses[0] * hitChance;
        for (var d = 1; d < extended.Length; d++)
            extended[d] = misses[d] * hitChance + misses[d - 1] * (1 - hitChance);
    }

    [MethodImpl(Lanes.Inline)]
    public int Misses(UInt128 ticket, UInt128 outcome) => Matches.Length - (int)UInt128.PopCount(ticket & outcome);

    /// <summary>The work of one outcome for so many tickets.</summary>
    public double OutcomeCost(int tickets) => WorkPerOutcome + WorkEach * (Matches.Length + tickets);

    /// <summary>The exact takings over all the outcomes, or null if the prizes of ties take more than this work, or after a stop.</summary>
    /// <param name="portfolio">The tickets.</param>
    /// <param name="placing">The prizes.</param>
    /// <param name="countsAll">Whether more than the best ticket's prize is wanted.</param>
    /// <param name="work">The most work.</param>
    /// <param name="workers">The threads.</param>
    public Takings? Exactly(SolutionList portfolio, Placing placing, bool countsAll, double work, Workers workers)
    {
        List<int[]> openings =
        [
            [],
        ];
        while (openings.Count < FewestTasks && openings[0].Length < Matches.Length)
            openings =
            [
                .. openings.SelectMany(opening =>
                    Matches[opening.Length].Where(e => Chances[e] > 0).Select(e => (int[])[.. opening, e])
                ),
            ];

        // A part runs out only if all together would, so the order of the parts changes no result.
        var spent = 0L;
        var parts = workers.Map(openings.Count, i =>
        {
            var meter = new Meter(work - Interlocked.Read(ref spent), cancellation: workers.Cancellation);
            var takings = new Walk(this, portfolio, placing, countsAll, meter).Below(openings[i]);
            Interlocked.Add(ref spent, (long)Math.Ceiling(meter.Spent));
            return takings;
        });
        return spent < work && !workers.Cancelled ? parts.Aggregate(default(Takings), (sum, part) => sum + part) : null;
    }

    /// <summary>
    /// The mean takings of each of some blocks of random outcomes. Only the outcomes are drawn, and never the field.
    /// It is null if the prizes of ties are so dear that playing whole fields is cheaper, or after a stop.
    /// </summary>
    public (Takings[] Blocks, long Draws)? Drawn(SolutionList portfolio, Placing placing, bool countsAll, Trial trial)
    {
        Takings OfBlock(int block, int draws, Meter meter)
        {
            var walk = new Walk(this, portfolio, placing, countsAll, meter);
            var rng = new Rng(trial.Seed.Split(block));
            var sum = default(Takings);
            for (var draw = 0; draw < draws && meter.HasWork; draw++)
                sum += walk.OfRandomOutcome(rng);
            return 1.0 / draws * sum;
        }

        // A pilot, on a stream of its own, shows what the prizes cost.
        const int PilotDraws = 64;
        const int FewestBlocks = 16;
        const double MostPilotWork = 1e8;
        var pilot = new Meter(trial.ShareOfWork * MostPilotWork);
        OfBlock(-1, PilotDraws, pilot);
        if (!pilot.HasWork)
            return null;
        var drawCost =
            pilot.Spent / PilotDraws + OutcomeCost(portfolio.Length) + Matches.Length * (10 + Matches.Length);
        var wanted = trial.Draws ?? trial.Work / drawCost;
        var blocks = (int)Math.Max(FewestBlocks, wanted / Block);
        var each = (int)Math.Max(1, Math.Ceiling(wanted / blocks));
        var means = trial.Workers.Map(blocks, block =>
            OfBlock(block, each, new(double.PositiveInfinity, cancellation: trial.Workers.Cancellation))
        );
        return trial.Workers.Cancelled ? null : (means, (long)blocks * each);
    }

    // Goes through outcomes match by match, so that those which begin alike share the work on the field's misses.
    private sealed class Walk(TicketPool pool, SolutionList portfolio, Placing placing, bool countsAll, Meter meter)
    {
        private readonly UInt128[] _tickets = Array.ConvertAll(portfolio, Bits);
        private readonly int[] _ticketsByMisses = new int[pool.Matches.Length + 1];

        // After each number of matches, the chance of each number of an opponent's misses.
        private readonly double[][] _misses = Array.ConvertAll(Sets.All(pool.Matches.Length + 1), matches =>
            Array.ConvertAll(Sets.All(pool.Matches.Length + 1), misses => matches + misses == 0 ? 1.0 : 0)
        );

        /// <summary>The takings on the outcomes that begin with these results, times their chances.</summary>
        public Takings Below(int[] opening)
        {
            foreach (var (match, e) in opening.Index())
                Extend(_misses[match], pool.Shares[e], _misses[match + 1]);
            return opening.Aggregate(1.0, (chance, e) => chance * pool.Chances[e])
                * From(opening.Length, Bits(opening));
        }

        public Takings OfRandomOutcome(Rng rng)
        {
            var outcome = UInt128.Zero;
            for (var match = 0; match < pool.Matches.Length; match++)
            {
                var results = pool.Matches[match];
                var left = rng.Uniform();
                var i = 0;
                while (i < results.Length - 1 && (left -= pool.Chances[results[i]]) >= 0)
                    i++;
                outcome |= Bit(results[i]);
                Extend(_misses[match], pool.Shares[results[i]], _misses[match + 1]);
            }
            return On(outcome);
        }

        [MethodImpl(Lanes.Hot)]
        private Takings From(int match, UInt128 outcome)
        {
            if (!meter.HasWork)
                return default;
            if (match == pool.Matches.Length)
                return On(outcome);
            var sum = default(Takings);
            foreach (var e in pool.Matches[match])
            {
                if (pool.Chances[e] == 0)
                    continue;
                Extend(_misses[match], pool.Shares[e], _misses[match + 1]);
                sum += pool.Chances[e] * From(match + 1, outcome | Bit(e));
            }
            return sum;
        }

        [MethodImpl(Lanes.Hot)]
        private Takings On(UInt128 outcome)
        {
            Array.Clear(_ticketsByMisses);
            foreach (var ticket in _tickets)
                _ticketsByMisses[pool.Misses(ticket, outcome)]++;
            var field = _misses[^1];
            var takings = default(Takings);
            var above = 0.0;
            var ownAbove = 0;
            for (var misses = 0; misses < field.Length && above <= placing.ExactDepth; above += field[misses++])
            {
                var together = _ticketsByMisses[misses];
                if (together == 0)
                    continue;
                var rank = new Rank(above, field[misses]);
                if (!countsAll)
                    return new(placing.Prize(rank, 0, 1, meter), 0, 0);
                takings += Takings.OfTied(rank, ownAbove, together, placing, meter);
                ownAbove += together;
            }
            return takings;
        }
    }
}
