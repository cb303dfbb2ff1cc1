Optimal - objective value 0.70000000
      0 v0_x_Delft_Zwolle_Enschede                     1                       0
      1 v1_x_Delft_Zwolle_Enschede_2_1                 0                       0
      2 v2_y_Delft_Zwolle_Enschede                     1                     0.7
      3 v3_y_Delft_Zwolle_Enschede_2_1                 0                     0.7
