namespace Zva.Cli.Output;

/// <summary>Names as tables show them.</summary>
internal static class Labels
{
    /// <summary>Follows the name of a row that has a warning.</summary>
    public const string Doubt = " (!)";

    public static string Flagged(string name, IReadOnlyList<Warning> warnings) => Words.OneLine(name) + (warnings.Count > 0 ? Doubt : "");

    public static string InUnit(string name, string unit) => unit == "" ? name : $"{name} ({unit})";

    /// <summary>The default estimator goes by its short name.</summary>
    public static string Of(Estimator estimator) => estimator == new Estimator(Method.Zva) ? "zva" : estimator.ToString();
}
