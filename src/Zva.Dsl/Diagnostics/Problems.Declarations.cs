using Zva.Dsl.Text;

namespace Zva.Dsl.Diagnostics;

internal static partial class Problems
{
    public static Problem GivenTwice(string word) => new(301, $"{Quote(word)} is given twice here. Keep one of the two.");

    public static Problem MissingClause(string name, string clause, params string[] examples) =>
        new(302, $"{Quote(name)} has no '{clause}' clause. Add one, as in {List(examples)}.");

    public static Problem TogetherByCrew() =>
        new(303, "A repair cannot be both 'together' and 'by' a crew. Remove one, or model the crew with a 'var' and an 'event'.");

    public static Problem NeedsClause(string clause, string needed) =>
        new(303, $"'{clause}' has no effect without '{needed}'. Add that clause, or remove this one.");

    public static Problem MisplacedModifier(string word, string clause) =>
        new(303, $"'{word}' cannot follow '{clause}'. Put it after {(word == "when" ? "'fail' or " : "")}'repair' and its rate.");

    public static Problem SetBesideOutcomes() =>
        new(303, "A 'set' of its own cannot stand beside outcomes. Add its assignments to each outcome, after a comma.");

    public static Problem StaticAndDynamic(string word, string probability, int line) => new(304,
        $"'{word}' belongs in a dynamic model, but '{probability}' on line {Numeral.Of(line)} makes this one static. "
        + $"Use rates throughout, or probabilities throughout. {Hints.Demand}");

    public static Problem NotWritable(string text) =>
        new(305, $"{Quote(text)} cannot be set. Set a 'var', or the '.failed' or '.up' of a component.");

    public static Problem WrittenTwice(string variable, string where) =>
        new(306, $"{Quote(variable)} is set twice{where}, and every assignment reads the old state. Combine the two into one.");

    public static Problem NegativeRate(string clause, double value, string where) =>
        new(307, $"The rate in {Quote(clause)} is negative{where}: {Numeral.Of(value)}. A rate must be 0 or more.");

    public static Problem NegativeExportedRate(string transition) =>
        new(307, $"The rate of {Quote(transition)} is negative with these parameters. A rate must be 0 or more.");

    public static Problem BadSetting(string rule, double value, string where) =>
        new(308, $"{rule}, but it is {Numeral.Of(value)}{where}. Change it to a value in that range.");

    public static Problem LinkToItself(string node) => new(309, $"This link joins {Quote(node)} to itself. Name two different nodes.");

    public static Problem SecondRarity(string first) =>
        new(310, $"A model has at most one rarity parameter, and {Quote(first)} is it. Declare this one with 'param'.");

    public static Problem UnknownPolicy(string word) =>
        new(311, $"{Quote(word)} is not a way to run a crew. {Suggest(word, ["priority", "shared"]) ?? "Use 'priority' or 'shared'."}");

    public static Problem BareDelay(string time) => new(312,
        $"'after' takes a distribution, and {Quote(time)} may mean two things. Write {Quote($"after fixed({time})")} if it always takes "
        + $"that long, or {Quote($"after exponential(mean = {time})")} if that is only the mean.");

    public static Problem UnknownLaw(string name) => new(312,
        $"There is no distribution {Quote(name)}. {Hints.ForLaw(name) ?? Suggest(name, Hints.Laws) ?? $"Use {List(Hints.Laws)}."}");

    public static Problem UnknownSpread(string text) => new(312,
        $"{Quote(text)} is not a distribution for a parameter. Use {List(Hints.Spreads)}, as in 'lognormal(median = 2%, error_factor = 3)'.");

    public static Problem CannotBeUncertain() =>
        new(312, "Only a real 'param' can have a distribution. Declare it as one, and use 'floor' where a whole number is needed.");

    public static Problem MisplacedLaw(string name) => new(312, $"{Quote(name)} cannot stand here. {Hints.AfterOnly}");

    public static Problem LawForm(string name, string problem, string usage) => new(313, $"'{name}' {problem}. Write it as in {usage}.");

    public static Problem TwoTimings(string first, string second) =>
        new(303, $"'{second}' cannot stand beside '{first}', since each says when the transition fires. Keep one of the two.");

    public static Problem ClockInExport(string clause) => new(314,
        $"An export is a Markov chain, but the time in {Quote(clause)} is not exponential. Use 'zva run', or give it a rate for the export.");

    public static Problem InstantInExport(string name) =>
        new(314, $"An export is a Markov chain, but {Quote(name)} takes no time. Use 'zva run', or give it a rate for the export.");

    public static Problem UnknownMeasure(string name, IReadOnlyCollection<string> known) =>
        new(401, $"There is no measure {Quote(name)}. {Hints.ForMeasure(name, known) ?? Suggest(name, known) ?? $"Use {List(known)}."}");

    public static Problem MeasureForm(string name, IEnumerable<string> usages, string? hint) =>
        new(402, $"'{name}' cannot be used this way. Write {List(usages)}. {hint}".TrimEnd());

    public static Problem TimeAsTaboo(string text) =>
        new(201, $"'before' takes a condition, but {Quote(text)} is a number. For a time, write {Quote("within " + text)}.");

    public static Problem DynamicMeasure(string text) =>
        new(403, $"{Quote(text)} needs rates, but this model is static. Measure 'unreliability', without a time.");

    public static Problem StaticMeasure() =>
        new(403, "'unreliability' needs a time in a model with rates. Give one, as in 'unreliability(1 year)'.");

    public static Problem UnknownMethod(string name, IReadOnlyCollection<string> known) =>
        new(404, $"There is no method or estimator {Quote(name)}. {Suggest(name, known) ?? $"Use {List(known)}."}");

    public static Problem OptionsOnName(string name) =>
        new(404, $"{Quote(name)} is a named estimator, but a method is needed here. Write its method with all the options.");

    public static Problem UnknownOption(string method, string name, IReadOnlyCollection<string> known) =>
        new(405, $"'{method}' has no option {Quote(name)}. {Suggest(name, known) ?? $"Use {List(known)}."}");

    public static Problem UnknownChoice(string option, string text, IReadOnlyCollection<string> known) => new(406,
        $"{Quote(text)} is not a choice for '{option}'. "
        + (Suggest(text, known) ?? $"Use {List(known)}{(option == "guess" ? ", or an expression" : "")}."));

    public static Problem CannotServe(string method, string measure, string text, IEnumerable<string> able) =>
        new(407, $"'{method}' cannot estimate {Quote(measure)}, which is {Quote(text)}. Use {List(able)}.");

    public static Problem CannotServeClocks(string estimator) => new(407,
        $"{Quote(estimator)} needs exponential times, but this model has a clock. Use 'auto', 'zva' without a guess, or 'crude'.");

    public static Problem OptionCannotServe(string option, string serves, string measure, string text) =>
        new(407, $"{Quote(option)} serves only {serves}, and {Quote(measure)} is {Quote(text)}. Leave it out: 'zva' alone serves all.");

    public static Problem CorrectionNeedsGuess() =>
        new(408, "The projected guess takes no correction. Remove it, or choose another guess, as in 'guess = single_type'.");

    public static Problem NothingToMeasure() => new(409, "The model has no state to measure. Declare a 'component', a 'link' or a 'var'.");
}
