// A sliding window: sums[i] = samples[i] + samples[i + 1] + samples[i + 2].
// Each group stages its samples in groupshared memory, with the two that follow them. docs/tutorial.md finds the bug.
#define GROUP 8

StructuredBuffer<uint> samples : register(t0);
RWStructuredBuffer<uint> sums : register(u0);
groupshared uint tile[GROUP + 2];

[numthreads(GROUP, 1, 1)]
void main(uint id : SV_DispatchThreadID, uint lane : SV_GroupIndex)
{
    tile[lane] = samples[id];
    if (lane < 2)
        tile[lane + GROUP] = samples[lane + GROUP];
    GroupMemoryBarrierWithGroupSync();
    sums[id] = tile[lane] + tile[lane + 1] + tile[lane + 2];
}
