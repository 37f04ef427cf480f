using System.Globalization;

namespace Portfolio.Functional.IO;

/// <summary>Holds each run to a schedule's cut-off. Many tables record a run that was stopped as one that took the time limit.</summary>
/// <param name="cutoff">The seconds that a task may have.</param>
/// <param name="greatest">The table's greatest time.</param>
/// <param name="areStopped">Whether the user has said that runs which took the whole cut-off were stopped.</param>
internal sealed class TimeLimit(double cutoff, double greatest, bool areStopped)
{
    // A greatest time that this share of the runs took, and at least so many, looks like where runs were stopped.
    private const double CappedShare = 0.05;
    private const int FewestCapped = 3;

    private long _runs;
    private long _longest;

    private bool LongestWereStopped => greatest == cutoff && areStopped;

    /// <summary>Counts a run that is not marked as failed, and says whether it solved its task in time.</summary>
    public bool Admits(double time)
    {
        _runs++;
        _longest += time == greatest ? 1 : 0;
        return LongestWereStopped ? time < cutoff : time <= cutoff;
    }

    /// <param name="file">The table's name.</param>
    /// <param name="marksFailures">Whether any run is marked as failed, or is missing.</param>
    /// <param name="marksTimeouts">Whether any is marked as stopped. A few long runs without that mark then succeeded.</param>
    /// <param name="reading">Takes the question.</param>
    public void Report(string file, bool marksFailures, bool marksTimeouts, Reading reading)
    {
        var (runs, areMany) = (Faults.Count(_longest, "run"), _longest >= Math.Max(FewestCapped, CappedShare * _runs));
        if (_longest == 0 || !reading.IsClean)
            return;
        if (LongestWereStopped)
            reading.Notice(
                $"{file}: with {OptionTable.Failed.Flag}, a time of exactly the cut-off is a run that was stopped ({runs})."
            );
        else if (greatest == cutoff && (areMany || !marksTimeouts))
            reading.Doubt(
                $"{file}: {runs} took exactly the cut-off, and none took longer. Many tables give that time to a run that was stopped.",
                "such a run succeeded",
                new Interpretation(
                    "such a run was stopped",
                    OptionTable.Failed.Flag,
                    (10 * cutoff).ToString("R", CultureInfo.InvariantCulture)
                )
            );
        else if (greatest < cutoff && areMany && !marksFailures)
            reading.Doubt(
                $"{file}: {runs} took {NumberText.Write(greatest)}, and none took longer. If they were stopped there, give that as {OptionTable.Cutoff.Flag}, or write timeout in their place.",
                "they succeeded"
            );
    }
}
