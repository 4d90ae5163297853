using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Compiler;

namespace Zva.Cli.Commands;

/// <summary>How a command takes the flags of <c>zva run</c>.</summary>
/// <param name="ManyEstimators">Whether <c>--estimator</c> may be repeated.</param>
/// <param name="Precision">The default precision, for its help.</param>
/// <param name="Seconds">The default budget, for its help.</param>
internal sealed record RunStyle(bool ManyEstimators = false, string Precision = "1%", int Seconds = 60);

/// <summary>The file and the flags of <c>zva run</c>, which every command that estimates takes too.</summary>
internal sealed class RunFlags
{
    private readonly Argument<string> file = new("FILE") { Description = "The model, or a fault tree." };
    private readonly Option<string[]> measures = Flag.Measure(), settings = Flag.Set();
    private readonly Option<string> runs = Flag.One("--runs", "N", "An exact number of runs, in place of a precision.");
    private readonly Option<string> confidence = Flag.One("--confidence", "X", "The confidence level. The default is 95%.");
    private readonly Option<string> precision, time;
    private readonly Option<string> seed = Flag.One("--seed", "N", "The seed. The default is 1.");
    private readonly Option<string> threads = Flag.One("--threads", "N", "The most threads to use. The result does not depend on it.");
    private readonly Option<bool> json = Flag.Json();
    private readonly ModelFlags model;
    private readonly Option<string[]> estimators;
    private readonly bool takesManyEstimators;

    /// <summary>Adds the argument and the flags to a command.</summary>
    /// <param name="command">The command.</param>
    /// <param name="style">What differs between commands.</param>
    public RunFlags(Command command, RunStyle style)
    {
        const string Method = "A method, or an estimator that the model names.";
        takesManyEstimators = style.ManyEstimators;
        estimators = Flag.Many("--estimator", "METHOD(options)", Method);
        estimators.Description = takesManyEstimators ? estimators.Description : Method;
        precision = Flag.One("--precision", "X", $"The relative half-width at which to stop. The default is {style.Precision}.");
        time = Flag.One("--time", "SECONDS", $"The budget for each estimate, or inf. The default is {style.Seconds}.");
        command.Add(file);
        command.AddAll(measures, settings, estimators, runs, precision, confidence, time, seed, threads, json);
        model = new(command);
    }

    /// <summary>Checks the flags, compiles the model with <c>--set</c> and <c>--measure</c>, and prints the compiler's warnings.</summary>
    /// <param name="arguments">The command line.</param>
    /// <param name="terminal">Where to print, and the cache.</param>
    /// <exception cref="CommandException">A flag or the model is at fault.</exception>
    public Request Read(ParseResult arguments, Terminal terminal)
    {
        var flags = Options(arguments);
        string[] names = [.. (arguments.GetValue(measures) ?? []).Distinct()];
        string[] texts = [.. (arguments.GetValue(estimators) ?? []).Distinct()];
        if (texts.Length > 1 && !takesManyEstimators)
        {
            throw Errors.BadValue("--estimator", texts[1], $"it was already given '{texts[0]}', and this command takes one");
        }

        var source = model.Open(arguments, terminal, arguments.GetRequiredValue(file));
        source.Add(arguments.GetValue(settings) ?? [], names);
        var options =
            new LoadOptions { Estimators = texts, Measures = names.Length == 0 ? null : names, CacheFolder = terminal.CacheFolder };
        var loaded = source.Explaining(() => source.Source.Load(options));
        source.Warn(loaded.Warnings);
        var chosen = FlagValues.Measures(names, [.. loaded.Model.Measures.Select(measure => measure.Name)]);
        return chosen.Count > 0 ? new(source, loaded, options, chosen, flags, arguments.GetValue(json)) : throw Errors.NoMeasures();
    }

    private static TimeSpan Budget(string text)
    {
        // The language's units count in hours, which would be a surprise here.
        double seconds = text == "inf" ? double.PositiveInfinity
            : text.Any(c => char.IsLetter(c) && c is not ('e' or 'E')) ? double.NaN : FlagValues.Number("--time", text);
        return seconds > 0
            ? CompilerServices.Settings.Seconds(seconds)
            : throw Errors.BadValue("--time", text, "it takes a number of seconds above 0, without a unit, or inf");
    }

    private EstimateOptions Options(ParseResult arguments) => new()
    {
        Runs = arguments.GetValue(runs) is { } count ? FlagValues.Whole(runs.Name, count, least: 1) : null,
        Precision = arguments.GetValue(precision) is { } width ? FlagValues.Fraction(precision.Name, width, "0.01 or 1%") : null,
        Confidence = arguments.GetValue(confidence) is { } level ? FlagValues.Fraction(confidence.Name, level, "0.95 or 95%") : null,
        Time = arguments.GetValue(time) is { } budget ? Budget(budget) : null,
        Seed = arguments.GetValue(seed) is { } number ? FlagValues.Whole(seed.Name, number) : null,
        Threads = arguments.GetValue(threads) is { } most ? (int)FlagValues.Whole(threads.Name, most, least: 1, most: 1024) : null,
    };
}
