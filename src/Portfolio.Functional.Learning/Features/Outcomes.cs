using System.Runtime.ExceptionServices;
using LanguageExt;

namespace Portfolio.Functional.Learning;

/// <summary>Makes failures, and gathers the results of many steps that may each fail.</summary>
internal static class Outcomes
{
    public static Failure Stopped => new(FailureKind.GaveUp, [new("Learning was stopped.")]);

    public static Failure Invalid(string message, string? field = null, int? index = null) =>
        new(FailureKind.Invalid, [new(message, field, index)]);

    /// <summary>Runs numbered tasks on several threads. The results are in order, and the failure is that of the first task to have one.</summary>
    public static Either<Failure, T[]> Each<T>(int count, Crew crew, Func<int, Either<Failure, T>> task)
    {
        var results = Map(count, crew, i => crew.Cancellation.IsCancellationRequested ? Stopped : task(i));
        var failed = Array.FindIndex(results, result => result.IsLeft);
        return failed >= 0 ? (Failure)results[failed] : Array.ConvertAll(results, result => (T)result);
    }

    private static T[] Map<T>(int count, Crew crew, Func<int, T> task)
    {
        var results = new T[count];
        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = crew.Threads ?? -1 }, i => results[i] = task(i));
        }
        catch (AggregateException errors)
        {
            ExceptionDispatchInfo.Throw(errors.InnerExceptions[0]);
        }
        return results;
    }
}

/// <summary>The threads that some work may use, or null for all, and what stops it. Neither changes its result.</summary>
internal readonly record struct Crew(int? Threads, CancellationToken Cancellation)
{
    public Failure? Fault =>
        Threads < 1 ? Outcomes.Invalid($"There are {Threads} threads: there must be at least 1.", "threads") : null;
}
