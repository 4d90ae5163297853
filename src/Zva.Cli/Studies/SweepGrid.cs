using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Cli.Stores;
using Zva.Compiler;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary>One measure at one point of a sweep. It has either an estimate or an error.</summary>
internal sealed record PointRow(IReadOnlyList<double> Values, string Measure, Estimate? Estimate, Notice? Error);

/// <summary>The points that <c>--vary</c> asks for. The model is compiled for each setting of the constants among them.</summary>
internal sealed class SweepGrid
{
    private const string Vary = "--vary";
    private const int MostPoints = 100_000;

    /// <summary>The most items of one list, and the most corners of the grid, that are checked for slips.</summary>
    private const int MostChecked = 64;

    private readonly Request request;
    private readonly HashSet<string> constants = [];

    /// <exception cref="CommandException">A text is at fault.</exception>
    public SweepGrid(string[] texts, Request request)
    {
        this.request = request;
        foreach (string text in texts)
        {
            var (name, values) = FlagValues.Assignment(Vary, text);
            Variations.Add(Variations.Exists(earlier => earlier.Axis.Parameter == name)
                ? throw Errors.BadValue(Vary, text, $"it was already given '{name}'")
                : Read(FlagValues.Find(name, request.Loaded.Values), values));
        }

        if (Variations.Aggregate(1.0, (product, each) => product * each.Axis.Values.Count) is > MostPoints and var points)
        {
            throw Errors.BadUsage($"The grid has {Numbers.Count(points)} points, and the limit is {Numbers.Count(MostPoints)}.", "zva sweep --help");
        }

        Check();
    }

    public List<Variation> Variations { get; } = [];

    public int Count => Variations.Aggregate(1, (product, each) => product * each.Axis.Values.Count);

    public double[] Values(int point) => [.. At(point).Select(setting => setting.Value)];

    /// <summary>Each measure at each point is estimated when it is asked for.</summary>
    public IEnumerable<(int Point, Outcome Outcome)> Estimate(IEnumerable<int> points, CancellationToken cancellation)
    {
        (IModel? Model, Notice? Error, Setting[] For) loaded = (request.Model, null, []);
        foreach (int point in points.TakeWhile(_ => !cancellation.IsCancellationRequested))
        {
            var byKind = At(point).ToLookup(setting => constants.Contains(setting.Name));
            loaded = byKind[true].SequenceEqual(loaded.For) ? loaded : Load([.. byKind[true]]);
            Axis[] axes = [.. byKind[false].Select(setting => new Axis(setting.Name, setting.Value))];
            var outcomes = loaded.Model is not { } model ? request.MeasureNames.Select(_ => new Outcome(null, loaded.Error))
                : Study.SweepWith([.. request.MeasuresOf(model)], axes, request.OptionsFor, cancellation).Select(row => Outcome.Of(row, request.File));
            foreach (var outcome in outcomes)
            {
                yield return (point, outcome);
            }
        }
    }

    /// <summary>The last flag varies fastest.</summary>
    private Setting[] At(int point)
    {
        var settings = new Setting[Variations.Count];
        for (int i = settings.Length - 1; i >= 0; i--)
        {
            (point, int place) = Math.DivRem(point, Variations[i].Axis.Values.Count);
            settings[i] = Setting.Of(Variations[i], place);
        }

        return settings;
    }

    /// <summary>A constant with a whole value is swept as a whole number, unless the values are fractions.</summary>
    private Variation Read(NamedValue value, string text)
    {
        constants.UnionWith(value.IsConstant ? [value.Name] : []);
        try
        {
            return Variation.Parse(Vary, value.Name, value.IsWhole, text);
        }
        catch (CommandException) when (value is { IsConstant: true, IsWhole: true })
        {
            return Variation.Parse(Vary, value.Name, isWhole: false, text);
        }
    }

    private ModelSource With(IEnumerable<Setting> settings) =>
        settings.Aggregate(request.File.Source, (model, setting) => request.File.With(model, Vary, setting.Name, setting.Text));

    /// <summary>Checks each value that was written, and the corners of the grid, where a subtraction loses the most digits.</summary>
    private void Check()
    {
        static IEnumerable<int> Ends(Variation each) => each.Axis.Values.ToList() is var values && values.Count > 1
            ? [values.IndexOf(values.Min()), values.IndexOf(values.Max())]
            : [0];
        void Warn(Setting[] settings, bool isWritten)
        {
            try
            {
                request.File.Warn(With(settings).Check().Warnings.Where(warning => isWritten || warning.Fragment is null));
            }
            catch (CompileException)
            {
                // Its own rows will have the error.
            }
        }

        foreach (var each in Variations)
        {
            each.Written.Take(MostChecked).ToList().ForEach(text => Warn([new(each.Axis.Parameter, text, double.NaN)], isWritten: true));
        }

        var corners = Variations.Aggregate<Variation, IEnumerable<Setting[]>>(
            [[]], (outer, each) => outer.SelectMany(point => Ends(each).Select(place => (Setting[])[.. point, Setting.Of(each, place)])));
        corners.Take(MostChecked).ToList().ForEach(corner => Warn(corner, isWritten: false));
    }

    private (IModel?, Notice?, Setting[]) Load(Setting[] values)
    {
        var source = With(values);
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

    private sealed record Setting(string Name, string Text, double Value)
    {
        public static Setting Of(Variation each, int place) => new(each.Axis.Parameter, each.TextOf(place), each.Axis.Values[place]);
    }
}
