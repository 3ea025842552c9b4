// The square [0, 2]², less the square [0.75, 1.25]².
Point(1) = {0, 0, 0, 1}; Point(2) = {2, 0, 0, 1}; Point(3) = {2, 2, 0, 1}; Point(4) = {0, 2, 0, 1};
Point(5) = {0.75, 0.75, 0, 1}; Point(6) = {1.25, 0.75, 0, 1}; Point(7) = {1.25, 1.25, 0, 1}; Point(8) = {0.75, 1.25, 0, 1};
Point(9) = {1, 1, 0, 1}; // which no triangle uses
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Line(5) = {5, 6}; Line(6) = {6, 7}; Line(7) = {7, 8}; Line(8) = {8, 5};
Curve Loop(1) = {-4, -3, -2, -1}; // clockwise
Curve Loop(2) = {5, 6, 7, 8};
Plane Surface(1) = {1, 2};
If (!Exists(bare))
  Physical Curve("outer wall", 11) = {1, 2, -3, 4};
  Physical Curve(12) = {5, 6, 7, 8};
  Physical Curve("floor", 13) = {1};
  Physical Point("centre", 14) = {9};
  If (!Exists(hollow))
    Physical Surface("plate", 11) = {1};
    Physical Surface("again", 22) = {1};
  EndIf
EndIf
