namespace Portfolio.Functional.IO;

/// <summary>A problem read from a table, with the words for its solutions.</summary>
internal sealed record Loaded(Kind Kind, Problem<string> Problem, Wording Wording, string[] Summaries, string[] Notices)
{
    public Failure Labelled(Failure failure) => Wording.Labelled(failure, Problem.Family.Elements);

    public Failure? UploadRefusal(int count) =>
        (Wording.Upload is null ? "--upload needs line-ups from a site's export." : Wording.Upload.Refusal(count))
            is { } reason
            ? Faults.Invalid(reason)
            : null;
}
