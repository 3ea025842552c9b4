using Subdiffusion.Solver;
using Subdiffusion.Solver.Time;

namespace Subdiffusion.Tests.Solver;

public class MeshTests
{
    private static readonly string[] Maps = ["s", "s^2", "(2*s + s)/3", "s + sin(2*pi*s)/9"];

    [Fact]
    public void The_list_follows_the_stored_numbers()
    {
        Assert.Equal(Enum.GetValues<MeshKind>(), MeshList.All.Select(family => family.Kind));
        Assert.Equal(
            ["graded", "initially-graded", "random", "map"],
            MeshList.All.Take(4).Select(family => family.Name)
        );
    }

    [Fact]
    public void A_family_knows_its_first_step_and_whether_steps_are_equal_without_building() =>
        ForMeshes(
            (family, settings, mesh) =>
            {
                Near.Equal(mesh[1], family.FirstStep(settings), 1e-14);
                Assert.Equal(mesh.HasEqualSteps(), family.HasEqualSteps(settings));
            }
        );

    [Fact]
    public void A_refined_mesh_has_the_nodes_of_the_coarse_one() =>
        ForMeshes(
            (_, _, mesh) =>
            {
                TimeMesh fine = mesh.Refined(3);
                Assert.All(Enumerable.Range(0, mesh.Steps + 1), k => Assert.Equal(mesh[k], fine[3 * k]));
            }
        );

    [Fact]
    public void A_family_reads_only_the_settings_that_it_says_it_uses() =>
        ForMeshes(
            (family, settings, mesh) =>
            {
                var used = new MeshSettings(settings.Steps, settings.FinalTime)
                {
                    Gamma = family.UsesGamma ? settings.Gamma : 0,
                    GradedUntil = family.UsesGradedUntil ? settings.GradedUntil : 0,
                    Seed = family.UsesSeed ? settings.Seed : 0,
                    Map = family.UsesMap ? settings.Map : null,
                };
                Assert.Equal(mesh.Nodes, family.Build(used).Nodes);
            }
        );

    private static void ForMeshes(Action<MeshFamily, MeshSettings, TimeMesh> check)
    {
        var random = new Random(1);
        for (int trial = 0; trial < 100; trial++)
        {
            var settings = new MeshSettings(random.Next(3, 14), FinalTime: 3)
            {
                Gamma = random.Next(1, 3),
                GradedUntil = 0.75 * random.Next(1, 5),
                Seed = trial,
                Map = Formula.Parse(Maps[random.Next(Maps.Length)]),
            };
            foreach (MeshFamily family in MeshList.All.Where(family => family.Kind != MeshKind.Adaptive))
            {
                check(family, settings, family.Build(settings));
            }
        }
    }
}
