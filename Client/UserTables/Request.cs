using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.UserTables;

/// <summary>What the options say of a table.</summary>
/// <param name="Order">The expected order, in the table's columns.</param>
/// <param name="Refine">The column of sizes.</param>
/// <param name="Error">The column of the errors to judge.</param>
internal sealed record Request(Formula? Order = null, string? Refine = null, string? Error = null)
{
    public bool OrderUses(string column) => Order?.Names.Any(name => name.Text == Spelling.OfVariable(column)) == true;
}
