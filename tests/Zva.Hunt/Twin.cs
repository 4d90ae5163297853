using System.Collections.Concurrent;
using Zva.Compiler;

namespace Zva.Hunt;

/// <summary>Solves the small lumped models that give the true values. Each text is compiled once, for all its numbers.</summary>
/// <remarks>A twin may leave out unlikely states, and must then keep more of them as the parameter <c>room</c> grows.</remarks>
internal static class Twin
{
    private static readonly ConcurrentDictionary<string, IModel> Compiled = new();

    /// <summary>The twin's value, or NaN if it has too many states to be solved quickly.</summary>
    public static double Solve(Draft draft, string body, Values values)
    {
        var model = Compiled.GetOrAdd(body + draft.Measure, _ => new ModelSource(draft.Twin("param room: int = 1\n" + body)).Load().Model);
        var measure = model.WithParameters(model.Parameters.ToDictionary(known => known.Name, known => values[known.Name])).Measures[0];
        int states = draft.Measure.Contains("horizon", StringComparison.Ordinal) ? 1500 : 20_000;
        try
        {
            // Only the count of states may reject a twin. If the clock could, a seed would name different models on different machines.
            var exact = measure.Estimate(new() { Estimator = new(Method.Exact) { States = states }, Time = TimeSpan.FromHours(1) });
            return exact.High - exact.Low <= 1e-7 * exact.Value ? exact.Value : double.NaN;
        }
        catch (ModelException refusal) when (refusal.Code == "ZVA807")
        {
            return double.NaN;
        }
    }
}
