namespace Zva.Compiler.Import.OpenPsa;

/// <summary>Writes the Boolean formula of a gate as a condition.</summary>
internal sealed class Formulas(Translation translation)
{
    private static readonly Term True = new("true", IsCondition: true);

    public Term Of(Element formula)
    {
        Term[] Inputs(int least = 1, int most = int.MaxValue) => [.. translation.Children(formula, least, most).Select(Of)];
        int count = formula.Children.Count;
        switch (formula.Tag)
        {
            case "event" or "gate" or "basic-event" or "house-event":
                Inputs(0, 0);
                return translation.Use(translation.Target(formula)!);
            case "constant":
                Inputs(0, 0);
                return new(translation.Truth(formula) ? "true" : "false", IsCondition: true);
            case "and" or "nand":
                return formula.Tag == "and" ? Term.All(Inputs()) : !Term.All(Inputs());
            case "or" or "nor":
                return formula.Tag == "or" ? Term.Any(Inputs()) : !Term.Any(Inputs());
            case "not":
                return !Inputs(1, 1)[0];
            case "imply":
                var sides = Inputs(2, 2);
                return Term.Any(!sides[0], sides[1]);
            case "xor" or "iff":
                // Both are associative, and each "iff" is an "xor" negated.
                return formula.Tag == "xor" || count % 2 == 1 ? Odd(Inputs()) : !Odd(Inputs());
            case "atleast":
                return AtLeast(Inputs(), translation.Whole(formula, "min", 1, count));
            case "cardinality":
                var inputs = Array.ConvertAll(Inputs(), input => translation.Repeatable("input", input));
                int least = translation.Whole(formula, "min", 0, count), most = translation.Whole(formula, "max", least, count);
                return Term.All(AtLeast(inputs, least), most < count ? !AtLeast(inputs, most + 1) : True);
            default:
                throw translation.Unexpected(formula, "an event or a connective such as 'and'");
        }
    }

    private static Term AtLeast(Term[] inputs, int least) => least == 0 ? True : Term.Call("atleast", [least, .. inputs]);

    /// <summary>The condition that an odd number hold. Halving keeps it shallow.</summary>
    private Term Odd(Term[] inputs)
    {
        if (inputs is [var only])
        {
            return only;
        }

        int half = inputs.Length / 2;
        var (a, b) = (translation.Repeatable("input", Odd(inputs[..half])), translation.Repeatable("input", Odd(inputs[half..])));
        return Term.Any(Term.All(a, !b), Term.All(!a, b));
    }
}
