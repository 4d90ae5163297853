using System.CommandLine;
using Zva.Cli.Input;
using Zva.Cli.Output;
using Zva.Studies;

namespace Zva.Cli.Studies;

/// <summary><c>zva robustness</c></summary>
internal sealed class RobustnessCommand : MeasureStudyCommand
{
    private readonly Option<string> rarities = Flag.One(
        "--rarity", "VALUES", "The values of the rarity parameter, as a list or a range. The default is seven, over three decades.");

    public RobustnessCommand(Terminal terminal)
        : base(
            terminal,
            "robustness",
            "Drive the rarity parameter toward 0, and fit how an estimator's error and efficiency scale.",
            new(ManyEstimators: true, Seconds: 5),
            "zva robustness three_types.zva --measure Mu --estimator bfb --estimator 'zva(guess = dominant)'",
            "zva robustness bridge.zva --estimator geometric --rarity 1e-2..1e-8:7:log") => Add(rarities);

    protected override IEnumerable<string> CsvHeadings => RobustnessView.CsvHeadings;

    protected override IReadOnlyList<Work> Plan(ParseResult arguments, Request request)
    {
        var rarity =
            request.Model.Parameters.FirstOrDefault(parameter => parameter.Kind == ParameterKind.Rarity) ?? throw Errors.NoRarity();
        string? text = arguments.GetValue(rarities);
        var values = text is null ? null : Variation.Parse(rarities.Name, rarity.Name, isWhole: false, text).Axis.Values;
        if (values is not null && (values.Distinct().Count() < 3 || values.Min() <= 0))
        {
            throw Errors.BadValue(rarities.Name, text!, "it takes at least three different values, all above 0");
        }

        Work Of(Measure measure, string? estimator) => new(measure, (history, cancellation) => new RobustnessView(
            measure, rarity.Name, Study.Robustness(measure, values, request.OptionsFor(request.Model, estimator), history, cancellation)));

        return [.. request.Measures.SelectMany(_ => request.Estimators.DefaultIfEmpty(), Of)];
    }
}
