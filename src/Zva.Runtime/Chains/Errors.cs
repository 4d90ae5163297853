using Zva.Chains;
using Zva.CompilerServices;
using Zva.Shared;
using static System.FormattableString;

namespace Zva;

/// <summary>The run-time errors. Each gives the problem, then the remedy.</summary>
internal static class Errors
{
    public const string BadValueCode = "ZVA804", NoRoomCode = "ZVA809";

    private const int MostNamed = 12;

    public static ModelException BadRate(Command command, double rate, string state) => new(
        "ZVA801",
        rate is <= Outcomes.FaultyRate and > double.NegativeInfinity
            ? $"The probabilities of '{command.Name}' and the other outcomes are negative or add up to more than 1 in {state}. Correct them."
            : Invariant($"The rate of '{command.Name}' is {(rate < 0 ? "negative" : "not finite")} ({rate:g4}) in {state}. ")
                + "Correct the rate, or guard it with 'when'.",
        command.Place);

    public static ModelException OutOfRange(Command command, Variable variable, double value, string state) => new(
        "ZVA802",
        Invariant($"'{command.Name}' sets {variable.Name} to {value:g6} in {state}, but it must be a whole number in {variable.Low}..{variable.High}. ")
            + "Guard it with 'when', or limit the value with min or max.",
        command.Place);

    public static ModelException BadSetting(string rule, double value, Place place) =>
        new("ZVA803", Invariant($"{rule}, but it is {value:g6}. Change the parameters that it uses."), place);

    public static ModelException BadValue(Formula formula, double value, string state) => new(
        BadValueCode, Invariant($"'{formula.Text}' is {value:g4} in {state}. It must be finite and not negative."), formula.Place);

    public static ModelException BadOption(string option, string rule, double value) =>
        new("ZVA805", Invariant($"The option '{option}' is {value:g6}. It must be {rule}."));

    public static ModelException Endless(IReadOnlyList<Command> round, string state) => new(
        "ZVA808",
        $"The instant transitions {string.Join(", ", round.Select(command => $"'{command.Name}'").Distinct().Take(MostNamed))} go round "
        + $"without end, through {state}. Have each of them end its own condition.",
        round[0].Place);

    public static ModelException NoRoom(string cause, int room, Place place) => new(
        NoRoomCode,
        Invariant($"The instant transitions after {cause} can end in more than {room:n0} ways. Give some of them a high rate instead."),
        place);

    /// <summary>A method does not apply to a measure, or to the structure of this model.</summary>
    public static ModelException CannotServe(string problem, string remedy) => new("ZVA806", $"{problem} {remedy}");

    /// <summary>A model is too large to write out.</summary>
    public static ModelException TooMany(string limit) => new(
        "ZVA807",
        $"The model has more than {limit} that must be followed one by one. A larger one needs the estimator 'auto', and members that "
            + "are interchangeable: give them the same rates, and read them only through any, all, count and sum. "
            + "With clocks they must also be independent, and the measure a probability by or at some time.");

    /// <summary>The exact solver is past one of its limits.</summary>
    public static ModelException TooLarge(string problem) =>
        new("ZVA807", $"{problem} Use the estimator 'zva', which samples far larger models.");
}
