using Zva.Compiler;
using Zva.Hunt;

namespace Zva.Tests.Hunt;

public class RecipeTests
{
    public static TheoryData<string> Recipes => [.. Recipe.All.Select(recipe => recipe.Name)];

    [Theory]
    [MemberData(nameof(Recipes))]
    public void At_a_tiny_size_the_true_value_is_that_of_the_model_itself(string recipe)
    {
        foreach (var tiny in Recipe.Seeds(from: 2, recipe).Take(3).Select(seed => Case.Of(seed, isTiny: true)))
        {
            double exact = new ModelSource(tiny.Text).Load().Model.Measures[0].Solve();

            Assert.True(Math.Abs((tiny.Truth / exact) - 1) < Case.Tolerance, $"{tiny.Name}: {tiny.Truth} is not {exact}.\n{tiny.Text}");
        }
    }
}
