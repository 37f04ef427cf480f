using Portfolio.Functional.Learning;

namespace Portfolio.Functional.IO;

/// <summary>A solved or evaluated schedule, as format 1 records it.</summary>
/// <param name="Runs">The table.</param>
/// <param name="Schedule">One that keeps its cut-off.</param>
/// <param name="Seed">That of the folds and the trees.</param>
/// <param name="IsGiven">Whether it was only valued.</param>
internal sealed record ScheduleDocument(RunTimes<string> Runs, Schedule<string> Schedule, Seed Seed, bool IsGiven)
{
    /// <summary>The most solvers, if that was asked for.</summary>
    public int? Most { get; init; }

    public NewData? NewData { get; init; }

    public Guidance Guidance { get; init; } = Guidance.None;

    public IReadOnlyList<string> Notices { get; init; } = [];

    /// <summary>The value of the first so many turns, from none to all.</summary>
    public ScheduleValue[] SoFar { get; } =
    [
        .. Enumerable
            .Range(0, Schedule.Count + 1)
            .Select(count => Scheduler.Evaluate(Runs, Schedule.Take(count)).OrThrow()),
    ];

    public Schedule<string> Single { get; } = Scheduler.BestSingle(Runs);

    public ScheduleValue Value => SoFar[^1];

    /// <summary>The share of the tasks that a turn is the one to solve.</summary>
    public double Solves(int turn) => SoFar[turn + 1].Solved - SoFar[turn].Solved;

    /// <summary>What a solver is worth with the whole cut-off.</summary>
    public ScheduleValue Alone(string solver) => Scheduler.Evaluate(Runs, [new(solver, Runs.Cutoff)]).OrThrow();

    public string ToCsv() => PortfolioCsv.Write(Plan.Of(Schedule), Guidance.For, Sense.Minimize, new(""));

    public string ToJson() =>
        ResultDocument.Json(json =>
        {
            json.WriteNumber(ResultField.Format.Name(), ResultDocument.Format);
            json.WriteString(ResultField.Kind.Name(), ScheduleKind.Kind.Name);
            json.WriteString(ResultField.Sense.Name(), ResultDocument.Word(Sense.Minimize));
            json.WriteNumber(ResultField.Cutoff.Name(), Runs.Cutoff);
            json.WriteNumber(ResultField.Failed.Name(), Runs.Failed);
            json.WriteNumber(ResultField.K.Name(), Most ?? Schedule.Count);
            json.WriteNumber(ResultField.Seed.Name(), Seed.Value);
            json.WriteString(ResultField.Method.Name(), IsGiven ? "given" : "auto");
            Plan.Of(Schedule).Write(json);
            ResultDocument.Write(
                json,
                ResultField.Value,
                new(Value.Cost, Value.Cost, Value.Cost, exact: true, samples: 0)
            );
            json.WriteNumber(ResultField.Solved.Name(), Value.Solved);
            json.WriteNumber(ResultField.Single.Name(), Alone(Single[0].Solver).Cost);
            if (!IsGiven)
            {
                json.WriteBoolean(ResultField.InSample.Name(), true);
                json.WriteBoolean(ResultField.Finished.Name(), !Guidance.IsCutShort);
            }
            ResultDocument.Write(json, NewData, Guidance.Validated);
            Members.Write(
                json,
                Schedule.Select((turn, j) => (Alone(turn.Solver).Cost, Solves(j), (double?)SoFar[j + 1].Cost))
            );
            Guidance.Write(json);
            ResultDocument.WriteNotices(json, Notices);
        });
}
