namespace Portfolio.Functional.IO;

/// <summary>Holds each run to a schedule's cut-off. Many tables record a run that was stopped as one that took the time limit.</summary>
/// <param name="cutoff">The seconds that a task may have.</param>
/// <param name="greatest">The table's greatest time.</param>
/// <param name="asIs">Whether the user has said that such runs succeeded.</param>
internal sealed class TimeLimit(double cutoff, double greatest, bool asIs)
{
    // A greatest time that this share of the runs took, and at least so many, is where runs were stopped.
    private const double CappedShare = 0.05;
    private const int FewestCapped = 3;

    private long _runs;
    private long _longest;

    private bool LongestWereStopped => greatest == cutoff && !asIs;

    /// <summary>Counts a run that is not marked as failed, and says whether it solved its task in time.</summary>
    public bool Admits(double time)
    {
        _runs++;
        _longest += time == greatest ? 1 : 0;
        return LongestWereStopped ? time < cutoff : time <= cutoff;
    }

    public void Report(string file, bool marksFailures, Reading reading)
    {
        if (LongestWereStopped && _longest > 0)
            reading.Notice(
                $"{file}: a time of exactly the cut-off is taken as a run that was stopped ({Faults.Count(_longest, "run")}). {OptionTable.AsIs.Flag} takes it as a success."
            );
        if (
            greatest < cutoff
            && !marksFailures
            && _longest >= Math.Max(FewestCapped, CappedShare * _runs)
            && reading.IsClean
        )
            reading.Doubt(
                $"{file}: {Faults.Count(_longest, "run")} took {NumberText.Write(greatest)}, and none took longer. If they were stopped there, give that as {OptionTable.Cutoff.Flag}, or write timeout in their place.",
                "they succeeded"
            );
    }
}
