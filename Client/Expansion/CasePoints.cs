using Subdiffusion.Client.SweepFiles;
using Subdiffusion.Grains.Work;
using Subdiffusion.Solver;
using Subdiffusion.Solver.Formulas;

namespace Subdiffusion.Client.Expansion;

/// <summary>Makes of a cursor's point the solve that it asks for, and checks it.</summary>
internal sealed class CasePoints(
    SweepDefinition sweep,
    Cursor cursor,
    Refinement refinement,
    Case[] exclusions,
    int numerics
)
{
    private readonly string[] _parameters = Array.ConvertAll(sweep.Parameters, key => Spelling.Fold(key.Text));
    private (Choice? Problem, Choice? Mesh, string[] Names) _used;

    public Refinement Refinement => refinement;

    /// <summary>Visits the points that no exclusion drops, until <paramref name="visit"/> returns false.</summary>
    public bool Walk(Func<bool> visit) =>
        cursor.Walk(() =>
        {
            refinement.Update();
            return Array.Exists(exclusions, cursor.Matches) || visit();
        });

    /// <summary>Visits the point where every axis has its last value, unless it is dropped.</summary>
    public void AtLast(Action visit)
    {
        cursor.MoveToLast();
        refinement.Update();
        if (!Array.Exists(exclusions, cursor.Matches))
        {
            visit();
        }
    }

    public void Check(Faults faults)
    {
        bool sound = true;
        for (int i = 3; i < cursor.Axes.Length; i++)
        {
            if (cursor.Axes[i].Given && AxisReader.Fault(cursor.Axes[i].Title, cursor.Current[i].Value) is { } fault)
            {
                faults.Add(cursor.Current[i].Choice.Place, fault, kind: "value");
                sound = false;
            }
        }

        if (sound && Limits.Fault(Spec()) is var (key, cause))
        {
            int axis = key is "domain" or "T"
                ? -1
                : cursor.IndexOf(key == "M" && !Given("m") ? "n" : Spelling.Fold(key));
            faults.Add(
                axis >= 0 ? cursor.Current[axis].Choice.Place
                    : key == "T" ? cursor.Problem.FinalTime.Place
                    : cursor.Problem.Left.Place,
                cause,
                kind: key
            );
        }
    }

    public SolveSpec Spec()
    {
        (ProblemChoice problem, MeshChoice mesh) = (cursor.Problem, cursor.Mesh);
        string[] used = UsedNames(problem, mesh);
        return new SolveSpec
        {
            Numerics = numerics,
            Problem = problem.Text,
            Left = cursor.Evaluate(problem.Left) + 0.0,
            Right = cursor.Evaluate(problem.Right) + 0.0,
            FinalTime = cursor["T"],
            Values = used.Length == 0 ? null : used.ToDictionary(name => name, name => cursor[name]),
            Scheme = cursor.Scheme,
            Alpha = cursor["alpha"],
            Mesh = mesh.Kind,
            Map = mesh.Map?.Formula.ToString(),
            Gamma = mesh.Kind == MeshKind.Map ? 0 : cursor["gamma"],
            GradedUntil = HasGradedStart ? cursor["t0"] : 0,
            Seed = mesh.Kind == MeshKind.Random ? (long)cursor["seed"] : 0,
            Steps = (int)cursor["n"],
            Intervals = (int)cursor["m"],
            History = sweep.History,
            Reference =
                problem.Text.Exact is not null ? ErrorReference.Exact
                : refinement.InBoth ? ErrorReference.FinerInBoth
                : refinement.InSpace ? ErrorReference.FinerInSpace
                : ErrorReference.FinerInTime,
            Diagnostics = sweep.Diagnostics,
            DiagnosticSigma = sweep.Diagnostics ? cursor.Optional("sigma") : null,
            KeepErrors = sweep.KeepErrors,
            KeepSolution = sweep.KeepSolution,
        };
    }

    public Point Point(WorkItem item) =>
        new()
        {
            Label = cursor.Case.Label,
            Problem = cursor.Problem.Name,
            Scheme = cursor.Scheme,
            Mesh = cursor.Mesh,
            Alpha = cursor["alpha"],
            Sigma = cursor.Optional("sigma"),
            Gamma = cursor["gamma"],
            GradedUntil = HasGradedStart && Given("t0") ? cursor["t0"] : null,
            Seed = cursor.Mesh.Kind == MeshKind.Random ? (long)cursor["seed"] : null,
            Parameters = Array.ConvertAll(_parameters, cursor.Optional),
            N = (int)cursor["n"],
            M = (int)cursor["m"],
            HasExactSolution = cursor.Problem.Text.Exact is not null,
            IsPredictable =
                cursor.Optional("sigma") is not null && (cursor.Mesh.Kind != MeshKind.Map || Given("gamma")),
            Item = item,
        };

    private bool HasGradedStart => cursor.Mesh.Kind is MeshKind.InitiallyGraded or MeshKind.Random;

    private bool Given(string name) => cursor.Axes[cursor.IndexOf(name)].Given;

    // Only what the formulas name goes into a solve's id: a σ that is merely declared changes no result.
    private string[] UsedNames(ProblemChoice problem, MeshChoice mesh)
    {
        if (!ReferenceEquals(_used.Problem, problem) || !ReferenceEquals(_used.Mesh, mesh))
        {
            IEnumerable<string> names = problem
                .Data.SelectMany(data => data.Formula.Names)
                .Select(name => name.Text)
                .Concat(mesh.Needs.Select(need => need.Name));
            _used = (problem, mesh, [.. names.Except(["x", "t", "T", "alpha"]).Order(StringComparer.Ordinal)]);
        }

        return _used.Names;
    }
}
