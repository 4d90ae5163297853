namespace Zva.Compiler;

/// <summary>Whose reading of the Galileo format to follow, where its tools disagree.</summary>
public enum GalileoDialect
{
    /// <summary>That of Storm.</summary>
    Storm,

    /// <summary>That of DFTCalc.</summary>
    DftCalc,
}

/// <summary>How to import a fault tree.</summary>
public sealed class ImportOptions
{
    /// <summary>The gate at which the system is down. The default is the tree's own top event.</summary>
    public string? Top { get; init; }

    /// <summary>The dialect of a Galileo file. The default is Storm's, with a warning where the other would differ.</summary>
    public GalileoDialect? Dialect { get; init; }
}
