using Zva.Choice;
using Zva.Engine;

namespace Zva.Studies;

/// <summary>Puts an <see cref="Explanation"/> together. A part that cannot be found leaves a note, and does not lose the others.</summary>
internal static class Explainer
{
    public static Explanation Run(Inquiry inquiry)
    {
        var measure = inquiry.Measure;
        Parameter[] reals = [.. measure.Model.Parameters.Where(parameter => parameter.Kind != ParameterKind.Whole)];
        int step = 0, steps = reals.Length + 5;
        T Part<T>(string name, Func<T> find, T missing)
        {
            inquiry.Steps.Begin(name, ++step, steps);
            try
            {
                inquiry.Cancellation.ThrowIfCancellationRequested();
                return find();
            }
            catch (Exception error) when (error is OperationCanceledException or ModelException)
            {
                string why = error is ModelException ? error.Message
                    : inquiry.IsCancelled ? "The study was cancelled."
                    : "The time ran out.";
                inquiry.Notes.Add($"Could not find {name}. {why}");
                return missing;
            }
        }

        inquiry.Steps.Begin("the value", 0, steps);
        var job = new Job(measure.Question, inquiry.Options, inquiry.Steps.Watcher, inquiry.Cancellation);
        var estimate = Estimation.Run(job);
        if (estimate.Value is not (> 0 and < double.PositiveInfinity))
        {
            return new(estimate) { Notes = ["There is no finite value above 0 to explain."] };
        }

        var modes = new Lazy<FailureModes>(() => new(measure, new(inquiry.Settings.Budget.Seconds, inquiry.Cancellation)));
        bool hasModes = measure.Quantity is not { IsWeighted: true, Rate: not null };
        inquiry.Notes.AddRange(hasModes ? [] : ["A mean or a total has no failure modes. Measure each of its terms to see their shares."]);
        Ranking? ranking = null;
        var importances =
            Part("the importance of the components", () => (ranking = Ranking.Of(inquiry, estimate))?.Importances() ?? [], []);
        var shares = hasModes
            ? Part("the shares of the failure modes", () => ModeShares.Find(inquiry, job, estimate, modes.Value, ranking), [])
            : [];
        inquiry.Notes.AddRange(hasModes && measure.Question.HasClocks ? ["The likeliest sequences are not listed for a model with clocks."] : []);
        FailureSequence[] Likeliest() =>
            ranking?.IsStatic == true ? ranking.CutSets(estimate) : Sequences.Find(inquiry, estimate, modes.Value);
        var sequences = hasModes && !measure.Question.HasClocks ? Part("the likeliest sequences", Likeliest, []) : [];
        var elasticities = Array.ConvertAll(reals, parameter => Part(
            $"the elasticity to {parameter.Name}", () => Elasticity.Find(inquiry, estimate, parameter), Figure.Unknown(parameter.Name)));
        int rarity = Array.IndexOf(reals, inquiry.Rarity);
        var leading = rarity < 0
            ? null
            : Part("the leading term", () => Asymptote.Find(inquiry, estimate, reals[rarity], elasticities[rarity].Value), null);
        return new(estimate)
        {
            Shares = [.. shares.SelectMany((share, mode) => modes.Value.All[mode].Divide(share)).OrderByDescending(share => share.Value)],
            GroupedShares = [.. shares.OrderByDescending(share => share.Value)],
            Importances = importances,
            Sequences = sequences,
            Elasticities = elasticities,
            LeadingTerm = leading,
            Notes = inquiry.Notes,
        };
    }

    /// <summary>A result that a part cannot do without.</summary>
    /// <exception cref="ModelException">It is in doubt, or is not finite and above 0.</exception>
    public static Estimate Require(Estimate estimate, string where) => Inquiry.IsUsable(estimate) ? estimate : throw Errors.CannotServe(
        $"The value {where} is {(estimate.Warnings.Count > 0 ? "in doubt" : "0 or infinite")}:",
        estimate.Warnings.Select(warning => warning.Message).Concat(estimate.Notes).FirstOrDefault("Try other parameters."));
}
