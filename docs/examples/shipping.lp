\ Open some of three depots, and ship to four towns from those that are open. The figures are invented.
Minimize
 cost: 300 open_Ash + 260 open_Birch + 280 open_Cedar
     + 4 Ash_north   + 6 Ash_east   + 9 Ash_south   + 7 Ash_west
     + 7 Birch_north + 4 Birch_east + 6 Birch_south + 9 Birch_west
     + 8 Cedar_north + 8 Cedar_east + 4 Cedar_south + 5 Cedar_west
Subject To
 north: Ash_north + Birch_north + Cedar_north = 60
 east:  Ash_east  + Birch_east  + Cedar_east  = 45
 south: Ash_south + Birch_south + Cedar_south = 70
 west:  Ash_west  + Birch_west  + Cedar_west  = 35
 room_Ash:   Ash_north   + Ash_east   + Ash_south   + Ash_west   - 150 open_Ash   <= 0
 room_Birch: Birch_north + Birch_east + Birch_south + Birch_west - 120 open_Birch <= 0
 room_Cedar: Cedar_north + Cedar_east + Cedar_south + Cedar_west - 130 open_Cedar <= 0
Binary
 open_Ash open_Birch open_Cedar
End
