using Zva.CompilerServices;
using static System.FormattableString;

namespace Zva.Studies;

/// <summary>The points of a sweep. It checks them all when it is made, and estimates each only when it is asked for.</summary>
internal sealed class Grid
{
    private readonly Measure[] measures;
    private readonly Axis[] axes;
    private readonly int count;

    public Grid(IReadOnlyList<Measure> measures, IReadOnlyList<Axis> axes)
    {
        (this.measures, this.axes) = ([.. measures], [.. axes]);
        if (measures.Count == 0 || measures.Any(measure => measure.Model != measures[0].Model))
        {
            throw new ArgumentException("A sweep takes at least one measure, and all of one model.", nameof(measures));
        }

        double points = axes.Aggregate(1.0, (product, axis) => product * axis.Values.Count);
        string? problem = axes.Select(Problem).FirstOrDefault(found => found is not null)
            ?? (points > Axis.MostPoints ? Invariant($"The grid has {points:n0} points, and the limit is {Axis.MostPoints:n0}.") : null);
        count = problem is null ? (int)points : throw new ArgumentException(problem, nameof(axes));
    }

    public IEnumerable<SweepRow> Rows(
        Func<IModel, EstimateOptions?> options, IProgress<StudyProgress>? progress, CancellationToken cancellation)
    {
        var steps = new Steps(progress);
        for (int point = 0, done = 0; point < count; point++)
        {
            double[] values = Values(point);
            var model = new Lazy<IModel>(
                () => measures[0].Model.WithParameters(axes.Zip(values).ToDictionary(pair => pair.First.Parameter, pair => pair.Second)));
            string where = string.Join(", ", axes.Zip(values, (axis, value) => Invariant($"{axis.Parameter} = {value}")));
            foreach (var measure in measures)
            {
                if (cancellation.IsCancellationRequested)
                {
                    yield break;
                }

                steps.Begin($"{measure.Name} at {where}", done++, count * measures.Length);
                yield return SweepRow.Of(where, values, measure.Name, model, here => here.Estimate(options(here.Model), steps.Watcher, cancellation));
            }
        }
    }

    private string? Problem(Axis axis) => measures[0].Model.Parameters.FirstOrDefault(parameter => parameter.Name == axis.Parameter) switch
    {
        null => $"The model has no parameter '{axis.Parameter}'.",
        { Kind: ParameterKind.Whole } when !axis.Values.All(Settings.IsWhole) =>
            $"The parameter '{axis.Parameter}' is an int, so it takes whole numbers.",
        _ => axes.Count(other => other.Parameter == axis.Parameter) > 1 ? $"The parameter '{axis.Parameter}' has two axes." : null,
    };

    private double[] Values(int point)
    {
        double[] values = new double[axes.Length];
        for (int i = axes.Length - 1; i >= 0; i--)
        {
            (point, int position) = Math.DivRem(point, axes[i].Values.Count);
            values[i] = axes[i].Values[position];
        }

        return values;
    }
}
