using Orleans.Messaging;
using Subdiffusion.Silo.Stores;

namespace Subdiffusion.Silo.Membership;

/// <summary>Where a client finds the silos.</summary>
internal sealed class RedisGateways(RedisLink link) : IGatewayListProvider
{
    public static readonly TimeSpan Refresh = TimeSpan.FromSeconds(1);

    public TimeSpan MaxStaleness => Refresh;

    public bool IsUpdatable => true;

    public Task InitializeGatewayListProvider() => Task.CompletedTask;

    public async Task<IList<Uri>> GetGateways() =>
        [
            .. (await MemberRows.ReadAsync(link))
                .Silos.Where(silo => silo.Status == SiloStatus.Active)
                .Select(silo =>
                    SiloAddress.New(silo.SiloAddress.Endpoint.Address, silo.ProxyPort, silo.SiloAddress.Generation)
                )
                .Select(gateway => gateway.ToGatewayUri()),
        ];
}
