namespace Portfolio.Functional.FSharp

/// Rows and columns, read from a CSV file or a workbook.
type Table = Portfolio.Functional.IO.Table

/// What the command line's options say of a table, written like ProblemOptions(Size = 3).
type ProblemOptions = Portfolio.Functional.IO.ProblemOptions

/// Reads tables, and makes problems of them, as the command line does.
[<RequireQualifiedAccess; CompilationRepresentation(CompilationRepresentationFlags.ModuleSuffix)>]
module Table =
    /// The table in a stream. Messages call it by this name.
    let read (name: string) (stream: System.IO.Stream) : Result<Table, Failure> =
        Portfolio.Functional.IO.Table.Read(stream, name) |> toResult

    /// The same for text in an encoding other than UTF-8, such as "windows-1252".
    let readEncoded (encoding: string) (name: string) (stream: System.IO.Stream) : Result<Table, Failure> =
        Portfolio.Functional.IO.Table.Read(stream, name, encoding) |> toResult

    /// The problem of a kind, such as "subset" or "list", that a table describes.
    let toProblem (kind: string) (options: ProblemOptions) (table: Table) : Result<Problem<string>, Failure> =
        Portfolio.Functional.IO.ProblemFile.Read(kind, table, options) |> toResult

    /// The same problem, with its notices and any features.
    let openProblem
        (kind: string)
        (options: ProblemOptions)
        (table: Table)
        : Result<Portfolio.Functional.IO.TableProblem, Failure> =
        Portfolio.Functional.IO.ProblemFile.Open(kind, table, options) |> toResult

    /// The run times for a schedule, with their notices and any features. The options need a Cutoff.
    let openRuns (options: ProblemOptions) (table: Table) : Result<Portfolio.Functional.IO.TableRuns, Failure> =
        Portfolio.Functional.IO.ScheduleFile.Open(table, options) |> toResult

    /// One sheet of a workbook, by its name.
    let onSheet (title: string) (table: Table) : Result<Table, Failure> = table.OnSheet title |> toResult

    /// The built-in fantasy sites and contests with those of a JSON file, for ProblemOptions(Site = ...).
    let readSites (name: string) (stream: System.IO.Stream) : Result<Portfolio.Functional.IO.SiteFile, Failure> =
        Portfolio.Functional.IO.SiteFile.Read(stream, name) |> toResult
