using System.Globalization;

namespace Zva.Tests.Support;

/// <summary>The values in examples/models/exact.tsv, which were computed without Zva. They have ten digits.</summary>
internal static class ExactValues
{
    public static IReadOnlyList<ExactValue> All { get; } = Read("exact.tsv");

    /// <summary>The values for the models in Hard: from <c>exact</c> on each model or its lumped twin, or computed without Zva.</summary>
    public static IReadOnlyList<ExactValue> Hard { get; } = Read("hard.tsv");

    /// <summary>The values for the models in Clocks/Models, which were computed without Zva.</summary>
    public static IReadOnlyList<ExactValue> Clocks { get; } = Read("clocks.tsv");

    /// <summary>One value, as in <c>Of("three_types", "Mu", "n=3,ε=0.001")</c>.</summary>
    public static double Of(string model, string measure, string settings = "") =>
        All.Concat(Hard).Single(row => (row.Model, row.MeasureName, row.Settings) == (model, measure, settings)).Value;

    /// <summary>Some rows, for a theory that takes the model, the measure and the settings.</summary>
    public static TheoryData<string, string, string> Rows(Func<ExactValue, bool> chosen) => Rows(All.Where(chosen));

    public static TheoryData<string, string, string> Rows(IEnumerable<ExactValue> values)
    {
        var rows = new TheoryData<string, string, string>();
        foreach (var row in values)
        {
            rows.Add(row.Model, row.MeasureName, row.Settings);
        }

        return rows;
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private static ExactValue[] Read(string file) =>
    [
        .. File.ReadLines(Path.Join(TestModels.Folder, file)).Skip(1).Where(line => line.Length > 0).Select(line => line.Split('\t'))
            .Select(cells => new ExactValue(cells[0], cells[1], cells[2], Number(cells[3]))
            {
                Tolerance = cells is [_, _, _, _, not "" and var tolerance] ? Number(tolerance) : 1e-8,
            }),
    ];
}

/// <summary>One row of the table.</summary>
internal sealed record ExactValue(string Model, string Settings, string MeasureName, double Value)
{
    /// <summary>The relative error that the value may itself have.</summary>
    public double Tolerance { get; init; }

    public Measure Measure => TestModels.Example(Model).Measure(MeasureName, Settings);
}
