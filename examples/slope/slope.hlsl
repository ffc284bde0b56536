// The slope of a height field: each thread subtracts its own height from its right neighbour's.
// The heights are staged in groupshared memory, and the last thread of each group has no neighbour there.
#define GROUP 16

StructuredBuffer<float> heights : register(t0);
RWStructuredBuffer<float> slopes : register(u0);
groupshared float tile[GROUP];

[numthreads(GROUP, 1, 1)]
void main(uint id : SV_DispatchThreadID, uint lane : SV_GroupIndex)
{
    tile[lane] = heights[id];
    GroupMemoryBarrierWithGroupSync();
    slopes[id] = (tile[lane + 1] - tile[lane]) * 2;
}
