using System.Globalization;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Compiler;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary>One measure at one point of a sweep. It has either an estimate or an error.</summary>
internal sealed record PointRow(IReadOnlyList<double> Values, string Measure, Estimate? Estimate, Notice? Error);

/// <summary>The points that <c>--vary</c> asks for. The model is compiled for each setting of the constants among them.</summary>
internal sealed class SweepGrid
{
    private const string Flag = "--vary";
    private const int MostPoints = 100_000;

    private readonly Request request;
    private readonly HashSet<string> constants = [];

    /// <exception cref="CommandException">A text is at fault.</exception>
    public SweepGrid(string[] texts, Request request)
    {
        this.request = request;
        foreach (string text in texts)
        {
            var (name, values) = FlagValues.Assignment(Flag, text);
            Variations.Add(Variations.Exists(earlier => earlier.Axis.Parameter == name)
                ? throw Errors.BadValue(Flag, text, $"it was already given '{name}'")
                : Read(FlagValues.Find(name, request.Loaded.Values), values));
        }

        if (Variations.Aggregate(1.0, (product, each) => product * each.Axis.Values.Count) is > MostPoints and var points)
        {
            throw Errors.BadUsage($"The grid has {Numbers.Count(points)} points, and the limit is {Numbers.Count(MostPoints)}.", "zva sweep --help");
        }

        Variations.ForEach(CheckUnits);
    }

    public List<Variation> Variations { get; } = [];

    /// <summary>Each row is estimated when it is asked for. The last flag varies fastest.</summary>
    public IEnumerable<PointRow> Rows(CancellationToken cancellation)
    {
        var points = Variations.Aggregate<Variation, IEnumerable<double[]>>(
            [[]], (outer, each) => outer.SelectMany(point => each.Axis.Values.Select(value => (double[])[.. point, value])));
        (IModel? Model, Notice? Error, Axis[] For) loaded = (request.Model, null, []);
        foreach (double[] point in points.TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            var axes = Variations.Zip(point, (each, value) => new Axis(each.Axis.Parameter, value))
                .ToLookup(axis => constants.Contains(axis.Parameter));
            if (!axes[true].Select(axis => axis.Values[0]).SequenceEqual(loaded.For.Select(axis => axis.Values[0])))
            {
                loaded = Load([.. axes[true]]);
            }

            var rows = loaded.Model is not { } model
                ? request.MeasureNames.Select(name => new PointRow(point, name, null, loaded.Error))
                : Study.SweepWith([.. request.MeasuresOf(model)], [.. axes[false]], request.OptionsFor, cancellation).Select(row =>
                    new PointRow(point, row.Measure, row.Estimate, row.Error is null ? null : request.File.Describe(row.Error)));
            foreach (var row in rows)
            {
                yield return row;
            }
        }
    }

    /// <summary>A constant with a whole value is swept as a whole number, unless the values are fractions.</summary>
    private Variation Read(NamedValue value, string text)
    {
        constants.UnionWith(value.IsConstant ? [value.Name] : []);
        try
        {
            return Variation.Parse(Flag, value.Name, value.IsWhole, text);
        }
        catch (CommandException) when (value is { IsConstant: true, IsWhole: true })
        {
            return Variation.Parse(Flag, value.Name, isWhole: false, text);
        }
    }

    /// <summary>Checks the two ends, and the first value that has no unit.</summary>
    private void CheckUnits(Variation variation)
    {
        var written = variation.Written;
        foreach (string text in written.Where(item => !item.Any(c => c is '%' || (char.IsLetter(c) && c is not ('e' or 'E')))).Take(1)
            .Union([written[0], written[^1]]))
        {
            try
            {
                request.File.Warn(request.File.With(request.File.Source, Flag, variation.Axis.Parameter, text).Check().Warnings);
            }
            catch (CompileException)
            {
                // Its own rows will have the error.
            }
        }
    }

    private (IModel?, Notice?, Axis[]) Load(Axis[] values)
    {
        var source = values.Aggregate(request.File.Source, (model, axis) =>
            request.File.With(model, Flag, axis.Parameter, axis.Values[0].ToString(CultureInfo.InvariantCulture)));
        try
        {
            var loaded = request.File.Explaining(() => source.Load(request.Loading with { IsCollectible = true }));
            request.File.Warn(loaded.Warnings.Where(warning => warning.Fragment is null));
            return (loaded.Model, null, values);
        }
        catch (CommandException failure)
        {
            return (null, failure.Notices.First(notice => !notice.IsWarning), values);
        }
    }
}
