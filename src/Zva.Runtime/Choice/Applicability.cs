using Zva.Engine;
using Zva.Shared;

namespace Zva.Choice;

/// <summary>Holds an estimator from the API to the <see cref="MethodRules"/>.</summary>
internal static class Applicability
{
    public static bool Serves(Estimator estimator, Question question) =>
        MethodRules.Serving(Needed(question)).Contains(Estimator.Word(estimator.Method))
        && !Misfits(estimator, question)
            .Any(option => option is "control" or "correction" || (option, estimator.Method) is ("guess", Method.Zva))
        && (estimator.Correction == Correction.None || estimator.Guess != Guess.Projected)
        && (estimator.Method != Method.Zva
            || (estimator.Guess == Guess.Expression ? estimator.Expression is not null : Enum.IsDefined(estimator.Guess)));

    /// <summary>
    /// Refuses an estimator that cannot serve. Gives a note for each option that the language would refuse, but that does no harm.
    /// </summary>
    public static IEnumerable<string> Require(Estimator estimator, Question question) => Serves(estimator, question)
        ? Misfits(estimator, question)
            .Select(option => $"The option '{option}' has no effect on '{Estimator.Word(estimator.Method)}' here.")
        : throw Errors.CannotServe(
            $"The estimator '{estimator}' cannot serve "
                + (question.HasClocks ? "a model with clocks." : $"a measure of the kind {Estimator.Word(question.Quantity.Asked)}."),
            $"Use one of: {string.Join(", ", MethodRules.Serving(Needed(question)))}.");

    /// <summary>The options that the method does not take, or that do not serve the measure.</summary>
    private static IEnumerable<string> Misfits(Estimator estimator, Question question)
    {
        string[] taken = MethodRules.All.First(method => method.Name == Estimator.Word(estimator.Method)).Options;
        return estimator.ChangedOptions()
            .Where(option => !taken.Contains(option.Name) || (MethodRules.ReachOf(option.Name, option.Value) & Needed(question)) == 0)
            .Select(option => option.Name);
    }

    private static Reach Needed(Question question) => question.Quantity switch
    {
        _ when question.HasClocks => Reach.Clocks,
        { Kind: MeasureKind.StaticUnreliability } =>
            (question.Table?.Links.Count ?? question.Chain.Description.Links.Length) > 0 ? Reach.Network : Reach.Static,
        { IsTimed: true } and ({ Kind: MeasureKind.ProbabilityAt } or { IsWeighted: true } or { Taboo: not null }) => Reach.Transient,
        { IsTimed: true } => Reach.Timed,
        _ => Reach.Untimed,
    };
}
