using System.Security.Cryptography;
using Subdiffusion.Solver.Problems;

namespace Subdiffusion.Grains.Storage;

/// <summary>A triangulation in the store: one of a sweep's.</summary>
[GenerateSerializer, Immutable]
internal sealed record StoredMesh(string Sweep, string Digest);

/// <summary>The triangulations of the sweeps. Each is one of its sweep's pages, and is deleted with them.</summary>
internal sealed class MeshTable(IStore store)
{
    // The solves of a sweep come one after another, and checking a large mesh takes a second.
    private (string Digest, Task<Triangulation> Mesh)? _last;

    public Task WriteAsync(string sweep, Triangulation mesh) =>
        store.WriteAsync(PageTable.Name, KeyOf(new(sweep, mesh.Digest)), mesh.ToBytes());

    /// <summary>Problems find it for as long as the caller holds it.</summary>
    /// <exception cref="StoreException">It is lost or damaged, or the store is away.</exception>
    public Task<Triangulation> ReadAsync(StoredMesh mesh)
    {
        lock (store)
        {
            if (_last?.Digest != mesh.Digest || _last?.Mesh.IsFaulted == true)
            {
                _last = (mesh.Digest, Task.Run(() => LoadAsync(mesh)));
            }

            return _last!.Value.Mesh;
        }
    }

    private static string KeyOf(StoredMesh mesh) => $"{mesh.Sweep}/mesh-{mesh.Digest}";

    private async Task<Triangulation> LoadAsync(StoredMesh mesh)
    {
        if (Polygon.Find(mesh.Digest) is { } known)
        {
            return known;
        }

        byte[] bytes = (await store.ReadAsync(PageTable.Name, [KeyOf(mesh)]))[0] ?? [];
        return Convert.ToHexStringLower(SHA256.HashData(bytes)) == mesh.Digest
            ? Polygon.Share(Triangulation.FromBytes(bytes))
            : throw StoreException.DamagedSweep(mesh.Sweep);
    }
}
