namespace Portfolio.Functional.IO;

/// <summary>What a user typed after each flag. A value that is malformed reads as null, and the implementation reports it.</summary>
internal interface IOptionValues
{
    bool Has(string name);

    /// <summary>Every value of an option that may be repeated.</summary>
    string[] All(string name);

    string? Text(string name);

    /// <summary>A whole number of at least 1.</summary>
    int? Count(string name);

    /// <summary>A number small enough to compute with.</summary>
    double? Number(string name);

    /// <summary>Any finite number, since a limit is only compared with.</summary>
    double? Limit(string name);

    /// <summary>A number from 0 to 1, which may be written as a percentage.</summary>
    double? Share(string name);

    /// <summary>The position of the option's word among these.</summary>
    int? Choice(string name, string[] words);
}
