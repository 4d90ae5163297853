namespace Zva.Benchmarks.Table;

/// <summary>One line of the table. Without a target it only informs.</summary>
internal sealed record Line(string What, string Measured, string Against = "", string Ratio = "", string Target = "", bool? IsMet = null)
{
    public static string Header => "| What | Measured | Against | Ratio | Target | Met |\n| --- | --- | --- | --- | --- | --- |";

    public static Line AtLeast(string what, string measured, string against, double ratio, double least) =>
        new(what, measured, against, Times(ratio), $"≥ {least:#,0.##}×", ratio >= least);

    public static Line AtMost(string what, string measured, string against, double ratio, double most) =>
        new(what, measured, against, Times(ratio), $"≤ {most:#,0.##}×", ratio <= most);

    public static Line Skipped(string what, string reason) => new(what, $"skipped: {reason}");

    public static string Times(double ratio) => ratio switch
    {
        >= 1e9 => $"{ratio:0.0e0}×",
        >= 100 => $"{ratio:n0}×",
        _ => $"{ratio:f2}×",
    };

    public static string Rate(double perSecond) => perSecond >= 1e6 ? $"{perSecond / 1e6:f1} million" : $"{perSecond:n0}";

    public static string Duration(double seconds) => seconds switch
    {
        < 1e-6 => $"{seconds * 1e9:f0} ns",
        < 1e-3 => $"{seconds * 1e6:f2} µs",
        < 1 => $"{seconds * 1e3:f1} ms",
        < 3600 => $"{seconds:f2} s",
        _ => $"{seconds / 3600:f1} h",
    };

    public static string Megabytes(double bytes) => $"{bytes / 1e6:f2} MB";

    public override string ToString() =>
        $"| {What} | {Measured} | {Against} | {Ratio} | {Target} | {IsMet switch { true => "yes", false => "**no**", null => "" }} |";
}
