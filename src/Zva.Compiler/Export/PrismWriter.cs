using Zva.Dsl.Expressions;
using Zva.Dsl.Text;

namespace Zva.Compiler.Export;

/// <summary>Writes the PRISM language: one module, whose formulas the properties use too.</summary>
internal static class PrismWriter
{
    private static readonly string[] Relations = ["=", "!=", "<", "<=", ">", ">="];

    /// <summary>The model. PRISM reads properties from a file of their own, so here they are comments.</summary>
    public static string Model(FlatModel model) => Lines(
    [
        .. model.Notes.Select(note => "// " + note),
        "",
        "ctmc",
        "",
        .. model.Formulas.Select(formula => $"formula {formula.Name} = {Write(formula.Body)};"),
        .. model.Formulas.Take(1).Select(_ => ""),
        "module " + ModuleName(model),
        .. model.Variables.Select(each => $"  {each.Name} : [{Write(each.Low)}..{Write(Top(each))}] init {Write(each.Start)};"),
        .. model.Commands.SelectMany(command => new[] { "", "  // " + command.Comment, "  " + Command(command) }),
        "endmodule",
        .. Renamed(model).OfType<ExpectedReward>().SelectMany(reward =>
            new[] { "", $"rewards \"{reward.Name}\"", $"  true : {Operand(reward.Rate)};", "endrewards" }),
        "",
        "// Properties:",
        .. Renamed(model).Select(property => "// " + Property(property)),
    ]);

    public static string Properties(FlatModel model) => Lines(Renamed(model).Select(Property));

    private static List<Property> Renamed(FlatModel model)
    {
        var names = new Identifiers();
        return [.. model.Properties.Select(property => property with { Name = names.For(property.Name) })];
    }

    private static string Lines(IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    private static string ModuleName(FlatModel model) =>
        new NameTable(model.Variables.Select(variable => variable.Name).Concat(model.Formulas.Select(formula => formula.Name)))
            .Fresh(model.Name);

    // PRISM refuses a range of one value. The guards keep a variable from the value that this adds.
    private static Expr Top(VariableFamily variable) =>
        ((Constant)variable.High).Value > ((Constant)variable.Low).Value ? variable.High : Make.Add(variable.High, Make.One);

    private static string Command(FlatCommand command) =>
        $"[] {Write(command.Guard)} -> {(command.Rate is If ? Operand(command.Rate) : Write(command.Rate))} : "
        + string.Join(" & ", command.Updates.Select(update => $"({update.Target.Family.Name}' = {Write(update.Value)})")) + ";";

    private static string Property(Property property) => $"\"{property.Name}\": " + property switch
    {
        Reachability { Horizon: { } time, IsAtHorizon: true } reach =>
            $"P=? [ F[{Numeral.Of(time)},{Numeral.Of(time)}] {Operand(reach.Goal)} ]",
        Reachability { Horizon: { } time, Allowed: not Constant { Value: 1 } } reach =>
            $"P=? [ {Operand(reach.Allowed)} U<={Numeral.Of(time)} {Operand(reach.Goal)} ]",
        Reachability { Horizon: { } time } reach => $"P=? [ F<={Numeral.Of(time)} {Operand(reach.Goal)} ]",
        Reachability reach => $"P=? [ {Operand(reach.Allowed)} U {Operand(reach.Goal)} ]",
        ExpectedReward { Goal: { } goal } => $"R{{\"{property.Name}\"}}=? [ F {Operand(goal)} ]",
        ExpectedReward { Horizon: null } => $"R{{\"{property.Name}\"}}=? [ S ]",
        ExpectedReward reward => $"R{{\"{property.Name}\"}}=? [ C<={Numeral.Of(reward.Horizon!.Value)} ]",
        _ => $"S=? [ {Write(((SteadyState)property).Condition)} ]",
    } + ";";

    private static string Write(Expr expr) => expr switch
    {
        Constant { Type: ExprType.Condition } constant => constant.Value != 0 ? "true" : "false",
        Constant constant => Number(constant),
        VariableRef read => read.Family.Name,
        DefinitionRef read => read.Definition.Name,
        Sum sum => string.Concat(
            sum.Terms.Select((term, i) => (i > 0 ? term.Inverse ? " - " : " + " : term.Inverse ? "-" : "") + Operand(term.Value))),
        Product product =>
            string.Concat(product.Factors.Select((factor, i) => (i == 0 ? "" : factor.Inverse ? " / " : " * ") + Operand(factor.Value))),
        Call { Function: Function.Log } log => $"log({Write(log.Arguments[0])}, {Numeral.Of(Math.E)})",

        // With two integers PRISM's pow gives an integer, and refuses a negative exponent.
        Call { Function: Function.Power } power =>
            $"pow({(power.Type == ExprType.Real ? "1.0 * " : "")}{Operand(power.Arguments[0])}, {Write(power.Arguments[1])})",
        Call call => $"{call.Function.ToString().ToLowerInvariant()}({string.Join(", ", call.Arguments.Select(Write))})",
        Comparison test => $"{Side(test.Left)} {Relations[(int)test.Relation]} {Side(test.Right)}",
        Not not => "!" + Operand(not.Operand),
        And and => string.Join(" & ", and.Operands.Select(Side)),
        Or or => string.Join(" | ", or.Operands.Select(Side)),
        If choice => $"{Operand(choice.Condition)} ? {Operand(choice.Then)} : {Operand(choice.Else)}",
        _ => throw new ArgumentException("The expression is not flat.", nameof(expr)),
    };

    // Digits alone are an integer, which must fit 32 bits.
    private static string Number(Constant constant) => Numeral.Of(constant.Value) is var text && constant.Type == ExprType.Real
        && text.IndexOfAny(['.', 'e']) < 0 ? text + ".0" : text;

    private static string Side(Expr expr) => expr is Sum or Product or Comparison ? Write(expr) : Operand(expr);

    private static string Operand(Expr expr) =>
        expr is Constant { Value: >= 0 } or VariableRef or DefinitionRef or Call ? Write(expr) : $"({Write(expr)})";
}
